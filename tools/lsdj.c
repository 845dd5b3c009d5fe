/* gbcore lsdj: moves songs out of and into a Little Sound Dj save. */
#include "formats/lsdj.h"

#include "commands.h"
#include "common/folder.h"
#include "common/message.h"
#include "common/output.h"
#include "common/text.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

struct settings {
    const char *export, *import, *remove;
};

#define FIELD(name) offsetof(struct settings, name)
static const struct option lsdj_options[] = {
    {"--export", "SONG", parse_path, FIELD(export), "write a slot, a name or 'working' as .lsdsng; 'all' to a folder"},
    {"--import", "FILE", parse_path, FIELD(import), "write the save with this .lsdsng or .lsdprj added"},
    {"--remove", "SONG", parse_path, FIELD(remove), "write the save without this slot or name"},
    {0},
};

static bool find_slot(const struct file *save, const char *wanted, unsigned *found)
{
    if (!lsdj_check_directory(save)) return false;
    uint64_t number = 0;
    if (parse_number(wanted, 10, SONG_SLOTS - 1, &number)) {
        *found = (unsigned)number;
        return lsdj_slot_is_used(save, *found) || fail(save->path, "slot %u is empty", *found);
    }
    int matches = 0;
    for (unsigned slot = 0; slot < SONG_SLOTS && strlen(wanted) <= SONG_NAME_SIZE; slot++) {
        if (!lsdj_slot_is_used(save, slot)) continue;
        if (strncasecmp(wanted, (const char *)lsdj_slot_name(save, slot), SONG_NAME_SIZE) != 0) continue;
        *found = slot;
        matches++;
    }
    if (matches > 1) return fail(save->path, "%d songs are called '%s'; give a slot's number", matches, wanted);
    return matches == 1 || fail(save->path, "no song is called '%s'; 'gbcore info' lists them", wanted);
}

/* Goes on past a damaged song, so that the rest are rescued. */
static bool export_all(const struct file *save, const char *folder, struct song *song)
{
    bool ok = lsdj_check_directory(save);
    for (unsigned slot = 0; slot <= SONG_SLOTS; slot++) {
        bool working = slot == SONG_SLOTS;
        if (working) {
            lsdj_read_working_song(save, song);
        } else if (!lsdj_slot_is_used(save, slot)) {
            continue;
        } else if (!lsdj_read_song(save, slot, song)) {
            ok = false;
            continue;
        }
        char *title = safe_name(song->name, SONG_NAME_SIZE);
        char *name = working ? format_string("working.lsdsng") : format_string("%02u-%s.lsdsng", slot, title);
        struct bytes file = {0};
        song_write_file(song, &file);
        bool written = write_in_folder(folder, name, &file, save->path);
        bytes_free(&file);
        free(name);
        free(title);
        if (!written) return false;
    }
    return ok;
}

static bool export_song(const struct file *save, const char *wanted, const char *output, struct song *song)
{
    unsigned slot = 0;
    if (strcmp(wanted, "all") == 0) return export_all(save, output, song);
    if (strcmp(wanted, "working") == 0)
        lsdj_read_working_song(save, song);
    else if (!find_slot(save, wanted, &slot) || !lsdj_read_song(save, slot, song))
        return false;
    struct bytes file = {0};
    song_write_file(song, &file);
    bool ok = write_file(output, file.data, file.size);
    bytes_free(&file);
    return ok;
}

static bool open_as(struct file *file, const char *path, const struct format *wanted, const char *kind)
{
    const struct format *format = format_open(file, path);
    return format && (format == wanted || fail(path, "not a Little Sound Dj %s, but of format %s", kind, format->name));
}

static bool import_song(struct file *save, const char *path, struct song *song)
{
    struct file file;
    size_t kits = 0;
    bool ok = open_as(&file, path, &lsdj_song_format, "song") && song_read_file(&file, song, &kits) &&
              lsdj_add_song(save, song);
    if (ok && kits >= KIT_SIZE) warn_about(path, "its sample kits belong in the LSDj ROM, and were not imported");
    bytes_free(&file.bytes);
    return ok;
}

static bool remove_song(struct file *save, const char *wanted)
{
    unsigned slot = 0;
    if (!find_slot(save, wanted, &slot)) return false;
    lsdj_remove_song(save, slot);
    return true;
}

static int lsdj_main(char **arguments)
{
    struct settings settings = {0};
    const char *paths[2];
    parse_arguments(&lsdj_command, arguments, (const struct option_group[]){{lsdj_options, &settings}, {0}}, paths);
    if (!settings.export == (!settings.import && !settings.remove)) {
        fail("lsdj", "needs either --export, or --import or --remove");
        return EXIT_USAGE;
    }

    struct file save;
    struct song *song = checked(malloc(sizeof *song));
    bool ok = open_as(&save, paths[0], &lsdj_save_format, "save") && lsdj_check_save(&save);
    if (settings.export)
        ok = ok && export_song(&save, settings.export, paths[1], song);
    else
        ok = ok && (!settings.remove || remove_song(&save, settings.remove)) &&
             (!settings.import || import_song(&save, settings.import, song)) &&
             write_file(paths[1], save.bytes.data, save.bytes.size);
    free(song);
    bytes_free(&save.bytes);
    return ok ? EXIT_SUCCESS : EXIT_FAILURE;
}

const struct command lsdj_command = {"lsdj", "SAVE OUTPUT", 2, "Export, import or remove a Little Sound Dj song",
                                     lsdj_main};
