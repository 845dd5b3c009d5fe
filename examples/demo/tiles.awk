# Turns art.txt into a C header: TILE_<NAME> is the first tile of each picture, and TILE_BYTES is all of them.
# A picture's tiles go down each column in turn, which is the order that 8x16 objects need.

function finish_picture(    left, y, x, color, low, high) {
    for (left = 0; height && left < length(rows[0]); left += 8) {
        for (y = 0; y < height; y++) {
            low = high = 0
            for (x = 1; x <= 8; x++) {
                color = index(".-+#", substr(rows[y], left + x, 1)) - 1
                low = low * 2 + color % 2
                high = high * 2 + int(color / 2)
            }
            bytes = bytes low "," high ","
        }
        bytes = bytes " \\\n"
        tiles += height / 8
    }
    height = 0
}

BEGIN { height = tiles = 0 }
/^[A-Z]/ { finish_picture(); print "#define TILE_" $1 " " tiles }
/^[-.+#]/ { rows[height++] = $1 }
END { finish_picture(); print "#define TILE_BYTES " bytes }
