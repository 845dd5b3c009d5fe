/* Keeps the list of hooks, and calls them. */
#include "debug/hooks.h"

#include <string.h>

#include "ppu/beam.h"
#include "system/run.h"

enum { ADDRESS_KINDS = GB_HOOK_EXECUTE | WATCH_KINDS };
/* A turn ends after this long with no callback. It takes the longer time if the console has come back sooner than that,
 * since passing it between threads then costs more than it saves. Fitted to hooks on lines, in Python. */
enum { SHORT_TURN = 4 * TICKS_PER_LINE, LONG_TURN = 40 * TICKS_PER_LINE };

static gb_status_t check_hook(const gb_hook_t *hook, problem_t *problem)
{
    bool is_line = hook->kinds == GB_HOOK_LINE;
    if (!is_line && (!hook->kinds || hook->kinds & ~(uint32_t)ADDRESS_KINDS))
        return gbi_problem(problem, GB_ERROR_ARGUMENT,
                           "A hook waits for lines, or for any of executing, reading and writing.");
    if (hook->first > hook->last)
        return gbi_problem(problem, GB_ERROR_ARGUMENT, "The hook's range ends before it starts.");
    if (is_line && hook->last > LAST_LINE)
        return gbi_problem(problem, GB_ERROR_ARGUMENT, "There is no line %d; the last is %d.", hook->last, LAST_LINE);
    if (!is_line && hook->bank < GB_ANY_BANK)
        return gbi_problem(problem, GB_ERROR_ARGUMENT, "There is no bank %d.", (int)hook->bank);
    return GB_OK;
}

gb_status_t gbi_hooks_add(hooks_t *hooks, gb_hook_t hook, uint32_t *id, problem_t *problem)
{
    gb_status_t status = check_hook(&hook, problem);
    if (status != GB_OK) return status;
    if (hook.kinds == GB_HOOK_LINE) hook.bank = GB_ANY_BANK;

    bool has_room = hooks->last_id < UINT32_MAX &&
                    gbi_marks_make_room(&hooks->marks, hooks->allocator, hooks->board->cart.rom_size, &hook);
    numbered_hook_t *list = has_room ? gbi_allocate(hooks->allocator, (hooks->count + 1) * sizeof *list) : NULL;
    if (!list) return gbi_problem(problem, GB_ERROR_NO_MEMORY, "There is no room for another hook.");
    if (hooks->count) memcpy(list, hooks->list, hooks->count * sizeof *list);
    gbi_deallocate(hooks->allocator, hooks->list);
    hooks->list = list;
    list[hooks->count++] = (numbered_hook_t){hook, ++hooks->last_id};
    if (!(hooks->kinds & GB_HOOK_LINE)) hooks->line = UNKNOWN_LINE;
    hooks->kinds |= gbi_marks_add(&hooks->marks, &hook);
    if (id) *id = hooks->last_id;
    return GB_OK;
}

/* The index of the first hook with this id or a higher one. */
static size_t index_from(const hooks_t *hooks, uint64_t id)
{
    size_t index = 0;
    while (index < hooks->count && hooks->list[index].id < id) index++;
    return index;
}

bool gbi_hooks_remove(hooks_t *hooks, uint32_t id)
{
    size_t index = index_from(hooks, id);
    if (index == hooks->count || hooks->list[index].id != id) return false;
    gbi_marks_remove(&hooks->marks, &hooks->list[index].hook);
    memmove(&hooks->list[index], &hooks->list[index + 1], (--hooks->count - index) * sizeof *hooks->list);
    hooks->kinds = 0;
    for (size_t i = 0; i < hooks->count; i++) hooks->kinds |= gbi_marks_add(&hooks->marks, &hooks->list[i].hook);
    return true;
}

void gbi_hooks_clear(hooks_t *hooks)
{
    while (hooks->count) gbi_marks_remove(&hooks->marks, &hooks->list[--hooks->count].hook);
    hooks->kinds = 0;
}

void gbi_hooks_free(hooks_t *hooks)
{
    gbi_marks_free(&hooks->marks, hooks->allocator);
    gbi_deallocate(hooks->allocator, hooks->list);
}

static bool waits_for(const gb_hook_t *hook, const gb_hook_event_t *event)
{
    return hook->kinds & event->kind && event->address >= hook->first && event->address <= hook->last &&
           (hook->bank == GB_ANY_BANK || hook->bank == event->bank);
}

bool gbi_hooks_wait_for_turn(hooks_t *hooks, const gb_hook_event_t *event)
{
    for (size_t i = 0; hooks->turn == AWAITS_TURN && !hooks->is_suspended && i < hooks->count; i++)
        hooks->is_suspended = hooks->list[i].hook.callback && waits_for(&hooks->list[i].hook, event);
    return hooks->is_suspended;
}

void gbi_hooks_give_turn(hooks_t *hooks)
{
    ticks_t now = now_ticks(hooks->board);
    hooks->turn = HAS_TURN;
    hooks->turn_length = hooks->turn_length && now - hooks->turn_end < LONG_TURN ? LONG_TURN : SHORT_TURN;
    hooks->turn_end = now + hooks->turn_length;
}

/* To the callback, the console is as it would be between two run calls. */
static bool call(hooks_t *hooks, gb_hook_t hook, const gb_hook_event_t *event)
{
    if (!hook.callback) return true;
    if (hooks->turn == HAS_TURN) hooks->turn_end = now_ticks(hooks->board) + hooks->turn_length;
    run_hands_over(hooks->board);
    bool stops = hook.callback(hook.user, hooks->console, event);
    run_takes_over(hooks->board);
    return stops;
}

void gbi_hooks_fire(hooks_t *hooks, gb_hook_event_t event)
{
    uint32_t newest = hooks->last_id; /* a hook that a callback adds waits for the next event */
    event.size = sizeof event;
    for (size_t i = 0; i < hooks->count && hooks->list[i].id <= newest;) {
        if (!waits_for(&hooks->list[i].hook, &event)) {
            i++;
            continue;
        }
        event.id = hooks->list[i].id;
        if (call(hooks, hooks->list[i].hook, &event) && !hooks->stop_is_wanted) {
            hooks->stop_is_wanted = true;
            hooks->stop_event = event;
        }
        bool is_in_place = i < hooks->count && hooks->list[i].id == event.id; /* the callback may have removed some */
        i = is_in_place ? i + 1 : index_from(hooks, (uint64_t)event.id + 1);
    }
}
