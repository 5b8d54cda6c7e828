/* libltc reading mono float samples from standard input: for each frame its label, and its user bits as hex and as a date.
   Usage: libltc-reader SAMPLES_PER_FRAME */
#include <ltc.h>
#include <stdio.h>
#include <stdlib.h>

int main(int argc, char **argv) {
  if (argc != 2) return 2;
  LTCDecoder *decoder = ltc_decoder_create(atoi(argv[1]), 64);
  LTCFrameExt frame;
  SMPTETimecode t;
  float block[1024];
  for (size_t count; (count = fread(block, sizeof *block, 1024, stdin)) > 0;) {
    ltc_decoder_write_float(decoder, block, count, 0);
    while (ltc_decoder_read(decoder, &frame)) {
      ltc_frame_to_time(&t, &frame.ltc, LTC_USE_DATE);
      printf("%02d:%02d:%02d%c%02d %08lx %02d-%02d-%02d%s\n", t.hours, t.mins, t.secs, frame.ltc.dfbit ? ';' : ':', t.frame,
             ltc_frame_get_user_bits(&frame.ltc) & 0xffffffffUL, t.years, t.months, t.days, t.timezone);
    }
  }
  return ltc_decoder_free(decoder);
}
