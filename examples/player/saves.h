/* What the player keeps: the battery file, ten slots for states, and a history to rewind through. */
#ifndef PLAYER_SAVES_H
#define PLAYER_SAVES_H

#include <SDL.h>
#include <gbcore/gbcore.h>

struct saves;

/* Loads the battery file beside the ROM. Ends the program if it cannot be read. News goes in the window's title. */
struct saves *saves_open(gb_t *gb, const char *rom_path, SDL_Window *window);

/* Call this after each frame. */
void saves_record_frame(struct saves *saves);

void saves_step_back(struct saves *saves);
void saves_press_key(struct saves *saves, SDL_Keysym key);

/* Returns false if the battery file could not be brought up to date. */
bool saves_close(struct saves *saves);

#endif
