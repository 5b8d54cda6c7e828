/* libltc's encoder writing a 16-bit mono WAV file, as plainly and quickly as its interface allows.
   Usage: libltc-write OUT.wav FPS SAMPLE_RATE SECONDS */
#include <ltc.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>

int main(int argc, char **argv) {
  if (argc != 5) return 2;
  const double fps = atof(argv[2]);
  const uint32_t rate = atoi(argv[3]), total = rate * atof(argv[4]);
  const uint32_t header[] = {0x46464952, 36 + 2 * total, 0x45564157, 0x20746d66, 16, 0x10001,
                             rate,       2 * rate,       0x100002,   0x61746164, 2 * total};
  static char buffer[1 << 18];
  static int16_t samples[1 << 16];
  FILE *file = fopen(argv[1], "wb");
  if (!file) return 1;
  setvbuf(file, buffer, _IOFBF, sizeof buffer);
  fwrite(header, sizeof header, 1, file);
  LTCEncoder *encoder = ltc_encoder_create(rate, fps, fps == 25 ? LTC_TV_625_50 : LTC_TV_525_60, 0);
  for (uint32_t left = total; left > 0; ltc_encoder_inc_timecode(encoder)) {
    ltcsnd_sample_t *bytes;
    ltc_encoder_encode_frame(encoder);
    uint32_t count = ltc_encoder_get_bufferptr(encoder, &bytes, 1);
    if (count > left) count = left;
    for (uint32_t i = 0; i < count; i++) samples[i] = (bytes[i] - 128) * 256;
    left -= fwrite(samples, sizeof *samples, count, file);
    if (ferror(file)) return 1;
  }
  return fclose(file) != 0;
}
