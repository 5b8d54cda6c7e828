// libltc reading mono floats at 48 kHz from standard input. Prints each frame's count at 25 fps, and its first sample.
#include <ltc.h>
#include <stdio.h>

int main(void) {
  LTCDecoder *decoder = ltc_decoder_create(1920, 16);
  LTCFrameExt frame;
  SMPTETimecode time;
  float block[512];
  for (size_t position = 0, count; (count = fread(block, sizeof *block, 512, stdin)); position += count) {
    ltc_decoder_write_float(decoder, block, count, position);
    while (ltc_decoder_read(decoder, &frame)) {
      ltc_frame_to_time(&time, &frame.ltc, 0);
      printf("%d %lld\n", ((time.hours * 60 + time.mins) * 60 + time.secs) * 25 + time.frame, frame.off_start);
    }
  }
  return ltc_decoder_free(decoder);
}
