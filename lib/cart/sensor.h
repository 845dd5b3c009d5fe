/* The Game Boy Camera's M64282FP image sensor, and the controller's dithering. */
#ifndef GBI_CART_SENSOR_H
#define GBI_CART_SENSOR_H

#include <stdint.h>

enum { CAMERA_TRIGGER, CAMERA_EDGES, CAMERA_EXPOSURE_HIGH, CAMERA_EXPOSURE_LOW, CAMERA_RATIO, CAMERA_MATRIX = 6 };
enum { TRIGGER_BUSY = 0x01, TRIGGER_BITS = 0x07, EDGES_EXCLUSIVE = 0x80 };

static inline int exposure_of(const uint8_t *registers)
{
    return registers[CAMERA_EXPOSURE_HIGH] << 8 | registers[CAMERA_EXPOSURE_LOW];
}

/* Turns a scene, or plain grey for NULL, into 16 by 14 tiles. */
void gbi_sensor_capture(const uint8_t *registers, const uint8_t *scene, uint8_t *tiles);

#endif
