/* The libretro core's picture: one screen, perhaps in its border, or two. */
#include "core.h"

#include <string.h>

enum { MOST_WIDTH = 2 * GB_SCREEN_WIDTH, MOST_HEIGHT = 2 * GB_SCREEN_HEIGHT };
enum { MOST_PIXELS = GB_BORDER_WIDTH * GB_BORDER_HEIGHT };

static struct {
    retro_video_refresh_t show;
    bool can_repeat;
    struct retro_system_av_info announced;
    bool may_be_outdated; /* what was announced */

    uint64_t seen[MAX_CONSOLES]; /* gb_picture_changes() when `pixels` was filled, or 0 */
    _Alignas(64) uint16_t pixels[MOST_PIXELS];
    uint16_t blended[MOST_PIXELS];
} video;

void retro_set_video_refresh(retro_video_refresh_t callback)
{
    video.show = callback;
}

bool video_start(void)
{
    enum retro_pixel_format format = RETRO_PIXEL_FORMAT_RGB565;
    if (!core.environment(RETRO_ENVIRONMENT_SET_PIXEL_FORMAT, &format)) {
        core.log(RETRO_LOG_ERROR, "gbcore: the frontend does not take RGB565 pixels\n");
        return false;
    }
    video.can_repeat = false;
    video_settings_changed();
    video.announced = (struct retro_system_av_info){0};
    core.environment(RETRO_ENVIRONMENT_GET_CAN_DUPE, &video.can_repeat);
    return true;
}

void video_settings_changed(void)
{
    memset(video.seen, 0, sizeof video.seen);
    video.may_be_outdated = true;
}

static bool shows_border(void)
{
    return !core.link && is_sgb(core.consoles) && core.settings.wants_border;
}

static enum layout layout(void)
{
    return core.link ? core.settings.layout : FIRST_ALONE;
}

static struct retro_game_geometry geometry(void)
{
    /* The most allows for another model after a reset. */
    return (struct retro_game_geometry){
        .base_width = shows_border()             ? GB_BORDER_WIDTH
                      : layout() == SIDE_BY_SIDE ? MOST_WIDTH
                                                 : GB_SCREEN_WIDTH,
        .base_height = shows_border()                ? GB_BORDER_HEIGHT
                       : layout() == ONE_ABOVE_OTHER ? MOST_HEIGHT
                                                     : GB_SCREEN_HEIGHT,
        .max_width = core.link ? MOST_WIDTH : GB_BORDER_WIDTH,
        .max_height = core.link ? MOST_HEIGHT : GB_BORDER_HEIGHT,
    };
}

static double frame_rate(void)
{
    return (double)gb_clock_rate(core.consoles[0].gb) / GB_CYCLES_PER_FRAME;
}

struct retro_system_av_info video_announce(void)
{
    video.announced = (struct retro_system_av_info){geometry(), {frame_rate(), SAMPLE_RATE}};
    return video.announced;
}

static void announce_changes(void)
{
    video.may_be_outdated = false;
    struct retro_system_av_info before = video.announced, now = video_announce();
    if (before.timing.fps == 0) return;
    /* A new rate restarts the frontend's drivers, which only the real instance may ask for. */
    if (now.timing.fps != before.timing.fps && !core.is_second_instance)
        core.environment(RETRO_ENVIRONMENT_SET_SYSTEM_AV_INFO, &now);
    else if (now.geometry.base_width != before.geometry.base_width ||
             now.geometry.base_height != before.geometry.base_height)
        core.environment(RETRO_ENVIRONMENT_SET_GEOMETRY, &now.geometry);
}

static size_t pixel_count(void)
{
    return (size_t)video.announced.geometry.base_width * video.announced.geometry.base_height;
}

static size_t pitch(void)
{
    return video.announced.geometry.base_width * sizeof video.pixels[0];
}

static void take_pictures(void)
{
    for (unsigned i = 0; i < core.count; i++) {
        gb_t *gb = core.consoles[i].gb;
        if (layout() == (i ? FIRST_ALONE : SECOND_ALONE)) continue;
        size_t start = 0;
        if (layout() == SIDE_BY_SIDE) start = (size_t)i * GB_SCREEN_WIDTH;
        if (layout() == ONE_ABOVE_OTHER) start = (size_t)i * GB_SCREEN_WIDTH * GB_SCREEN_HEIGHT;
        size_t capacity = (MOST_PIXELS - start) * sizeof video.pixels[0];
        if (!shows_border()) {
            gb_update_picture(gb, GB_PIXEL_RGB565, video.pixels + start, pitch(), capacity, &video.seen[i]);
        } else if (video.seen[i] == 0 || video.seen[i] != gb_picture_changes(gb)) {
            gb_get_bordered_picture(gb, GB_PIXEL_RGB565, video.pixels, pitch(), capacity);
            video.seen[i] = gb_picture_changes(gb);
        }
    }
}

/* The earlier of the blended pictures is the console's own, since the one shown last may be from another timeline. */
void video_before_frame(bool is_shown)
{
    if (video.may_be_outdated) announce_changes();
    if (!is_shown || !core.settings.blends_frames) return;
    take_pictures();
    memcpy(video.blended, video.pixels, pixel_count() * sizeof video.pixels[0]);
}

void video_send(bool is_shown)
{
    const uint16_t *pixels = is_shown || !video.can_repeat ? video.pixels : NULL;
    /* An unchanged picture is still sent, since with run-ahead the frontend may last have shown another. */
    if (is_shown) take_pictures();
    if (is_shown && core.settings.blends_frames) {
        gb_blend_pixels(GB_PIXEL_RGB565, video.blended, video.pixels, pixel_count());
        pixels = video.blended;
    }
    video.show(pixels, video.announced.geometry.base_width, video.announced.geometry.base_height, pitch());
}
