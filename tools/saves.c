#include "saves.h"

#include "archive.h"
#include "message.h"

#include <stdlib.h>

#define FIELD(name) offsetof(struct saves, name)
const struct option saves_options[] = {
    {"--load-state", "FILE", parse_path, FIELD(load_state), "start from this state, gbcore's or BESS"},
    {"--save-state", "FILE", parse_path, FIELD(save_state), "write the state at the end"},
    {0},
};

static bool load_state(const char *path, struct console *console)
{
    struct bytes state;
    if (!read_unpacked(path, GB_STATE_SIZE_LIMIT, &state)) return false;
    console->subject = path;
    gb_status_t status = gb_load_state_from_buffer(console->gb, state.data, state.size);
    bytes_free(&state);
    return status == GB_OK || fail(path, "%s", gb_last_error(console->gb));
}

static bool save_state(struct output *output, gb_t *gb)
{
    size_t size = gb_state_size(gb);
    void *state = checked(malloc(size));
    gb_status_t status = gb_save_state_to_buffer(gb, state, size, &size);
    if (status == GB_OK) fwrite(state, 1, size, output->file);
    free(state);
    return status == GB_OK ? output_commit(output) : fail(output->path, "%s", gb_last_error(gb));
}

bool saves_open(struct saves *saves, struct console *console)
{
    const char *rom_path = console->subject;
    bool ok = !saves->load_state || load_state(saves->load_state, console);
    console->subject = rom_path;
    return ok && (!saves->save_state || output_open(&saves->state_output, saves->save_state));
}

bool saves_commit(struct saves *saves, gb_t *gb)
{
    return !saves->save_state || save_state(&saves->state_output, gb);
}

void saves_close(struct saves *saves)
{
    output_discard(&saves->state_output);
}
