/* The libretro core's states: checked and portable, except for run-ahead, which gets a plain snapshot. */
#include "core.h"

/* Netplay's states come from another machine and must be checked, so the older "fast savestates" bit will not do. */
static bool stays_in_process(void)
{
#ifdef RETRO_ENVIRONMENT_GET_SAVESTATE_CONTEXT
    int context = RETRO_SAVESTATE_CONTEXT_NORMAL;
    return core.environment(RETRO_ENVIRONMENT_GET_SAVESTATE_CONTEXT, &context) &&
           (context == RETRO_SAVESTATE_CONTEXT_RUNAHEAD_SAME_INSTANCE ||
            context == RETRO_SAVESTATE_CONTEXT_RUNAHEAD_SAME_BINARY);
#else
    return false;
#endif
}

size_t retro_serialize_size(void)
{
    return core.gb ? gb_state_size(core.gb) : 0;
}

bool retro_serialize(void *data, size_t size)
{
    if (!core.gb) return false;
    clock_import();
    if (stays_in_process()) return gb_save_snapshot(core.gb, data, size) == GB_OK;
    return gb_save_state_to_buffer(core.gb, data, size, NULL) == GB_OK;
}

bool retro_unserialize(const void *data, size_t size)
{
    if (!core.gb) return false;
    clock_import();
    gb_status_t status =
        stays_in_process() ? gb_load_snapshot(core.gb, data, size) : gb_load_state_from_buffer(core.gb, data, size);
    clock_export();
    return status == GB_OK;
}
