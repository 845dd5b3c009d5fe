#include "io/infrared.h"

enum { RP_DARK = 0x02, RP_UNUSED = 0x3C, RP_SENSOR_IS_READ = 0x80 };
/* The console's sensor adapts to steady light, and reads as dark again after about 3 ms. */
enum { FADE_TICKS = 12600 * TICKS_PER_DOT };
/* It is slow to see its own LED. This is fitted: docboy rp_write_read and gbc-hw-tests misc_rw_registers show only
 * that it takes more than 16 dots. */
enum { OWN_LIGHT_TICKS = 32 * TICKS_PER_DOT };

/* The other members are stored with the bus and the cartridge: see system/sections.c. */
static const field_t fields[] = {FIELD(infrared_t, fades_at, NEVER / 4), FIELD(infrared_t, own_light_at, NEVER / 4)};
const section_t gbi_infrared_section = SECTION(infrared, fields);

/* The Game Boy Advance has the register and nothing behind it. */
static uint8_t wired_rp(const infrared_t *infrared, model_t model)
{
    return model.id == GB_MODEL_AGB ? 0 : infrared->rp;
}

bool gbi_infrared_console_senses(const infrared_t *infrared, model_t model)
{
    return (wired_rp(infrared, model) & RP_SENSES) == RP_SENSES;
}

bool gbi_infrared_shines(const infrared_t *infrared, model_t model)
{
    return wired_rp(infrared, model) & RP_LED || infrared->cart_led;
}

uint8_t gbi_infrared_read_rp(const infrared_t *infrared, model_t model, ticks_t now)
{
    /* Bit 7 without bit 6 reads as light: gbc-hw-tests misc_rw_registers. */
    if ((wired_rp(infrared, model) & RP_SENSES) == RP_SENSOR_IS_READ) return infrared->rp | RP_UNUSED;
    bool sees_light = (infrared->rp & RP_LED && now >= infrared->own_light_at) || now < infrared->fades_at;
    return infrared->rp | RP_UNUSED | (sees_light && gbi_infrared_console_senses(infrared, model) ? 0 : RP_DARK);
}

void gbi_infrared_write_rp(infrared_t *infrared, uint8_t value, ticks_t now)
{
    if ((value ^ infrared->rp) & RP_LED) infrared->own_light_at = value & RP_LED ? now + OWN_LIGHT_TICKS : 0;
    infrared->rp = value & RP_WRITABLE;
}

ticks_t gbi_infrared_next_change(const infrared_t *infrared, ticks_t now)
{
    ticks_t fades_at = now < infrared->fades_at ? infrared->fades_at : NEVER;
    return now < infrared->own_light_at && infrared->own_light_at < fades_at ? infrared->own_light_at : fades_at;
}

void gbi_infrared_set_light(infrared_t *infrared, bool is_on, ticks_t since)
{
    if (is_on == infrared->is_lit) return;
    infrared->is_lit = is_on;
    infrared->fades_at = is_on ? since + FADE_TICKS : 0;
}
