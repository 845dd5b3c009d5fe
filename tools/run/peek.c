#include "peek.h"

#include "common/message.h"
#include "common/text.h"

#include <stdlib.h>
#include <string.h>

struct peek {
    const char *named; /* the option's value, if it starts with a symbol */
    struct place place;
    uint64_t count;
};

static char *before_colon(const char *text)
{
    return checked(strndup(text, strcspn(text, ":")));
}

bool parse_peek(const char *option, const char *value, void *field)
{
    const char *colon = strchr(value, ':');
    char *start = before_colon(value);
    uint64_t address = 0, count = 1;
    bool is_number = parse_number(start, 16, UINT64_MAX, &address);
    bool ok = (is_number ? address < ADDRESS_SPACE : is_name(start)) &&
              (!colon || parse_number(colon + 1, 10, ADDRESS_SPACE - (is_number ? address : 0), &count));
    free(start);
    if (!ok) return fail(option, "'%s' is not a range within 0000 to FFFF, such as C000:16 or wScore:2", value);
    struct peek peek = {is_number ? NULL : value, {GB_ANY_BANK, (uint16_t)address}, count};
    bytes_append(field, &peek, sizeof peek);
    return true;
}

bool peeks_find(struct bytes *peeks, struct symbols *symbols)
{
    bool ok = true;
    FOR_EACH (struct peek, peek, *peeks) {
        if (!ok || !peek->named) continue;
        char *name = before_colon(peek->named);
        ok = place_find(symbols, name, peek->count, &peek->place);
        free(name);
    }
    return ok;
}

json_t *peeks_report(const struct bytes *peeks, gb_t *gb)
{
    struct bytes memory = {0};
    FOR_EACH (struct peek, peek, *peeks)
        for (size_t i = 0; i < peek->count; i++) bytes_append(&memory, &(uint8_t){place_peek(gb, peek->place, i)}, 1);
    json_t *digits = report_hex(memory.data, memory.size);
    bytes_free(&memory);
    return digits;
}
