#include "output.h"

#include "message.h"

#include <errno.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

static struct output *volatile pending;
static bool signals_left;

static void remove_pending(void)
{
    for (const struct output *output = pending; output; output = output->next) unlink(output->temporary);
}

static void on_fatal_signal(int number)
{
    remove_pending();
    raise(number);
}

void output_leave_signals(void)
{
    signals_left = true;
}

static void add_pending(struct output *output)
{
    static bool guarded;
    if (!guarded) {
        static const int fatal_signals[] = {SIGHUP, SIGINT, SIGPIPE, SIGTERM};
        struct sigaction action = {.sa_handler = on_fatal_signal, .sa_flags = SA_RESETHAND};
        for (size_t i = 0; !signals_left && i < COUNT_OF(fatal_signals); i++)
            if (signal(fatal_signals[i], SIG_IGN) != SIG_IGN) sigaction(fatal_signals[i], &action, NULL);
        signal(SIGXFSZ, SIG_IGN); /* a file size limit then fails the write, as a full disk does */
        atexit(remove_pending);
        guarded = true;
    }
    output->next = pending;
    pending = output;
}

static void release(struct output *output)
{
    struct output *volatile *link = &pending;
    while (*link && *link != output) link = &(*link)->next;
    if (*link) *link = output->next;
    free(output->temporary);
    free(output->target);
    *output = (struct output){0};
}

static mode_t default_mode(void)
{
    mode_t mask = umask(0);
    umask(mask);
    return 0666 & ~mask;
}

static FILE *open_temporary(struct output *output, mode_t mode)
{
    output->target = realpath(output->path, NULL);
    if (!output->target) output->target = checked(strdup(output->path));

    /* A short name of its own, since the target's may be as long as a name can be. */
    const char *slash = strrchr(output->target, '/');
    int folder_length = slash ? (int)(slash + 1 - output->target) : 0;
    output->temporary = format_string("%.*s.gbcore-XXXXXX", folder_length, output->target);
    int descriptor = mkstemp(output->temporary);
    if (descriptor < 0) return NULL;
    add_pending(output);
    fchmod(descriptor, mode); /* may fail on a file system without modes */
    return checked(fdopen(descriptor, "wb"));
}

bool output_open(struct output *output, const char *path)
{
    *output = (struct output){.path = path};
    struct stat old;
    if (stat(path, &old) != 0)
        output->file = open_temporary(output, default_mode());
    else if (!S_ISREG(old.st_mode))
        output->file = fopen(path, "wb");
    else if (access(path, W_OK) == 0)
        output->file = open_temporary(output, old.st_mode & 0777);
    if (output->file) return true;

    fail(path, "cannot write: %s", strerror(errno));
    release(output);
    return false;
}

bool output_commit(struct output *output)
{
    int error = 0;
    if (fflush(output->file) != 0 || ferror(output->file)) error = errno ? errno : EIO;
    if (!error && output->temporary && fsync(fileno(output->file)) != 0) error = errno;
    if (fclose(output->file) != 0 && !error) error = errno;
    if (!error && output->temporary && rename(output->temporary, output->target) != 0) error = errno;
    if (error) {
        if (output->temporary) unlink(output->temporary);
        fail(output->path, "cannot write: %s", strerror(error));
    }
    release(output);
    return !error;
}

void output_discard(struct output *output)
{
    if (!output->file) return;
    fclose(output->file);
    if (output->temporary) unlink(output->temporary);
    release(output);
}

bool write_file(const char *path, const void *data, size_t size)
{
    struct output output;
    if (!output_open(&output, path)) return false;
    if (size > 0) fwrite(data, 1, size, output.file);
    return output_commit(&output);
}
