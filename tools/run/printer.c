#include "printer.h"

#include "common/message.h"
#include "common/screenshot.h"

#include <stdlib.h>
#include <string.h>

static char *page_path(const struct printer *printer, size_t number)
{
    const char *extension = strrchr(printer->path, '.');
    return format_string("%.*s-%zu%s", (int)(extension - printer->path), printer->path, number, extension);
}

static void on_page(void *user, const gb_page_t *page)
{
    struct printer *printer = user;
    size_t size = (size_t)page->width * page->height * PIXEL_SIZE;
    struct image image = {page->width, page->height, checked(malloc(size))};
    for (size_t i = 0; i < size; i++) image.pixels[i] = page->pixels[i / PIXEL_SIZE];
    char *path = page_path(printer, ++printer->pages);
    struct output output = {0};
    printer->failed |= !output_open(&output, path) || !image_write(&image, &output);
    output_discard(&output);
    free(path);
    free(image.pixels);
}

bool printer_open(struct printer *printer, gb_t *gb)
{
    /* So that a place that cannot be written shows before the run. */
    char *path = page_path(printer, 1);
    struct output trial = {0};
    bool is_writable = output_open(&trial, path);
    output_discard(&trial);
    free(path);
    if (!is_writable) return false;
    gb_status_t status = gb_printer_create(on_page, printer, &printer->device);
    gb_connect_printer(gb, printer->device);
    return status == GB_OK || fail(printer->path, "%s", gb_status_string(status));
}

bool printer_commit(struct printer *printer, json_t *report)
{
    if (!printer->device) return true;
    gb_printer_tear_off(printer->device);
    report_add(report, "pages", json_integer((json_int_t)printer->pages));
    return !printer->failed;
}

void printer_close(struct printer *printer)
{
    gb_printer_destroy(printer->device);
}
