/* Button scripts, in any encoding. */
#include "common/script.h"
#include "fuzz.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    struct bytes bytes = {copy_of(data, size), size, size};
    struct text text;
    struct script script = {0};
    if (text_decode(&text, "input", &bytes) && script_parse(&script, &text)) {
        for (size_t i = 0; i < script.count; i++) {
            REQUIRE(i == 0 || script.steps[i - 1].frame < script.steps[i].frame);
            REQUIRE(script_buttons(&script, script.steps[i].frame, 0) == script.steps[i].buttons);
        }
    }
    script_free(&script);
    text_free(&text);
    return 0;
}
