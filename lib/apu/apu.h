/* The four sound channels and their mixer. */
#ifndef GBI_APU_APU_H
#define GBI_APU_APU_H

#include <gbcore/base.h>

#include "clock.h"
#include "state/field.h"

typedef struct {
    uint8_t wave_ram[16];
} apu_t;

/* Host data: the sample rate and the samples on their way out. All zero means no sound. */
typedef struct {
    uint32_t sample_rate;
} sound_t;

extern const section_t gbi_apu_section;

/* Called on a zeroed apu_t. */
void gbi_apu_power_on(gb_t *gb);
/* Leaves the APU as the model's boot ROM does. The divider is already set. */
void gbi_apu_skip_boot(gb_t *gb);
/* Catches up with the clock. Called before the speed, the outputs or the flow of cycles changes. */
void gbi_apu_sync(gb_t *gb);
/* FF10 to FF3F, FF76 and FF77, by their low byte. Reading has no side effect. */
uint8_t gbi_apu_read(gb_t *gb, uint8_t reg);
void gbi_apu_write(gb_t *gb, uint8_t reg, uint8_t value);
/* Called just before the divider is cleared. */
void gbi_apu_divider_resets(gb_t *gb);
/* Called just after the speed has changed. */
void gbi_apu_speed_switched(gb_t *gb);
/* Brings host data in line after a reset, a load or a change of outputs. */
void gbi_apu_rebuild(gb_t *gb);
void gbi_sound_free(sound_t *sound);

#endif
