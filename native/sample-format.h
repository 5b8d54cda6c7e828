// The sample formats of sound cards, to and from floats between -1 and 1.
#pragma once
#include <alsa/asoundlib.h>
#include <stdbool.h>
#include <stdint.h>

typedef struct {
  snd_pcm_format_t id;
  int bytes, bits;
  bool is_big_endian, is_float;
} Format;

// Best first.
static const Format FORMATS[] = {
    {SND_PCM_FORMAT_S32_LE, 4, 32, false, false},  {SND_PCM_FORMAT_S24_3LE, 3, 24, false, false},
    {SND_PCM_FORMAT_S24_LE, 4, 24, false, false},  {SND_PCM_FORMAT_S24_3BE, 3, 24, true, false},
    {SND_PCM_FORMAT_FLOAT_LE, 4, 32, false, true}, {SND_PCM_FORMAT_S16_LE, 2, 16, false, false},
    {SND_PCM_FORMAT_S16_BE, 2, 16, true, false},
};

typedef union {
  uint32_t bits;
  float value;
} Word;

static inline float clip(float sample) { return sample > 1 ? 1 : sample < -1 ? -1 : sample == sample ? sample : 0; }

static inline float unpack_sample(const Format *format, const uint8_t *from) {
  Word word = {0};
  for (int i = 0; i < format->bytes; i++) {
    word.bits |= (uint32_t)from[format->is_big_endian ? format->bytes - 1 - i : i] << 8 * i;
  }
  return format->is_float ? clip(word.value) : (int32_t)(word.bits << (32 - format->bits)) * 0x1p-31f;
}

static inline void pack_sample(const Format *format, float sample, uint8_t *to) {
  Word word = {.value = clip(sample)};
  if (!format->is_float) {
    int32_t full_scale = word.value >= 1 ? INT32_MAX : (int32_t)(word.value * 0x1p31f);
    word.bits = (uint32_t)(full_scale >> (32 - format->bits));
  }
  for (int i = 0; i < format->bytes; i++) to[format->is_big_endian ? format->bytes - 1 - i : i] = word.bits >> 8 * i;
}
