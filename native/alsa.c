// One direction of a sound card. src/drivers/audio/alsa-audio.ts joins two of them and keeps them in step.
#include "addon.h"

#include <math.h>

#include "libasound.h"
#include "sample-format.h"

enum { RATE_HZ, PERIOD, BUFFER, SETTING_FIELDS };
enum { STAMP_S, AVAILABLE, DELAY, STATUS_FIELDS };

#define MAX_NAME_BYTES 512
// SND_PCM_AUDIO_TSTAMP_TYPE_DEFAULT, which older headers lack.
#define STAMP_FROM_POSITION 1
#define UNDISTURBED_S 20e-6
#define TRY(step) do { int result = (step); if (result < 0) return result; } while (0)

typedef struct Stream {
  snd_pcm_t *pcm;
  snd_pcm_status_t *status;
  const Format *format;
  unsigned channels;
  snd_pcm_uframes_t buffer_frames;
  uint8_t *frames;
} Stream;

static int choose_format(Stream *stream, snd_pcm_hw_params_t *hardware) {
  for (size_t i = 0; i < sizeof FORMATS / sizeof *FORMATS; i++) {
    stream->format = &FORMATS[i];
    if (snd.pcm_hw_params_set_format(stream->pcm, hardware, FORMATS[i].id) == 0) return 0;
  }
  return -EINVAL;
}

static int set_hardware(Stream *stream, snd_pcm_hw_params_t *hardware, int32_t *settings) {
  snd_pcm_t *pcm = stream->pcm;
  unsigned rate_hz = settings[RATE_HZ];
  snd_pcm_uframes_t period = settings[PERIOD];
  stream->channels = 2;
  stream->buffer_frames = settings[BUFFER];
  TRY(snd.pcm_hw_params_any(pcm, hardware));
  // Resampling would hide the converter's own counter.
  TRY(snd.pcm_hw_params_set_rate_resample(pcm, hardware, 0));
  TRY(snd.pcm_hw_params_set_access(pcm, hardware, SND_PCM_ACCESS_RW_INTERLEAVED));
  TRY(snd.pcm_hw_params_set_rate_near(pcm, hardware, &rate_hz, NULL));
  TRY(snd.pcm_hw_params_set_channels_near(pcm, hardware, &stream->channels));
  TRY(choose_format(stream, hardware));
  TRY(snd.pcm_hw_params_set_period_size_near(pcm, hardware, &period, NULL));
  if (stream->buffer_frames < 8 * period) stream->buffer_frames = 8 * period;
  TRY(snd.pcm_hw_params_set_buffer_size_near(pcm, hardware, &stream->buffer_frames));
  TRY(snd.pcm_hw_params(pcm, hardware));
  settings[RATE_HZ] = rate_hz;
  settings[PERIOD] = period;
  settings[BUFFER] = stream->buffer_frames;
  return 0;
}

// The stream starts only when told, and runs on through an overrun or underrun, so that its counter stays exact.
// What has been played is replaced by silence: an underrun must never repeat old timecode.
static int set_software(snd_pcm_t *pcm, snd_pcm_sw_params_t *software, bool is_playback, int period) {
  snd_pcm_uframes_t never;
  TRY(snd.pcm_sw_params_current(pcm, software));
  TRY(snd.pcm_sw_params_get_boundary(software, &never));
  TRY(snd.pcm_sw_params_set_start_threshold(pcm, software, never));
  TRY(snd.pcm_sw_params_set_stop_threshold(pcm, software, never));
  if (is_playback) TRY(snd.pcm_sw_params_set_silence_size(pcm, software, never));
  TRY(snd.pcm_sw_params_set_avail_min(pcm, software, period));
  TRY(snd.pcm_sw_params_set_tstamp_mode(pcm, software, SND_PCM_TSTAMP_ENABLE));
  TRY(snd.pcm_sw_params_set_tstamp_type(pcm, software, SND_PCM_TSTAMP_TYPE_MONOTONIC));
  return snd.pcm_sw_params(pcm, software);
}

static int configure(Stream *stream, bool is_playback, int32_t *settings) {
  snd_pcm_hw_params_t *hardware = NULL;
  snd_pcm_sw_params_t *software = NULL;
  int result = snd.pcm_hw_params_malloc(&hardware);
  if (result >= 0) result = snd.pcm_sw_params_malloc(&software);
  if (result >= 0) result = set_hardware(stream, hardware, settings);
  if (result >= 0) result = set_software(stream->pcm, software, is_playback, settings[PERIOD]);
  snd.pcm_hw_params_free(hardware);
  snd.pcm_sw_params_free(software);
  if (result < 0) return result == -EINVAL ? -ENOTSUP : result;
  // Channels past the second are never written, so they stay silent.
  stream->frames = calloc(stream->buffer_frames, stream->channels * stream->format->bytes);
  return stream->frames ? snd.pcm_status_malloc(&stream->status) : -ENOMEM;
}

static void close_stream(Stream **slot) {
  Stream *stream = *slot;
  if (!stream) return;
  if (stream->pcm) snd.pcm_close(stream->pcm);
  snd.pcm_status_free(stream->status);
  free(stream->frames);
  free(stream);
  *slot = NULL;
}

void close_streams(Thread *thread) {
  for (int i = 0; i < MAX_STREAMS; i++) close_stream(&thread->streams[i]);
}

static int pcm_open(const Call *call) {
  char name[MAX_NAME_BYTES];
  bool is_playback = int_argument(call, 1);
  int32_t *settings = array_argument(call, 2, napi_int32_array, SETTING_FIELDS);
  if (napi_get_value_string_utf8(call->env, call->arguments[0], name, sizeof name, NULL) || !settings) return -EINVAL;
  if (!load_libasound()) return -ENOSYS;

  int id = 0;
  while (id < MAX_STREAMS && call->thread->streams[id]) id++;
  if (id == MAX_STREAMS) return -EMFILE;
  Stream *stream = call->thread->streams[id] = calloc(1, sizeof *stream);
  if (!stream) return -ENOMEM;
  snd_pcm_stream_t direction = is_playback ? SND_PCM_STREAM_PLAYBACK : SND_PCM_STREAM_CAPTURE;
  int result = snd.pcm_open(&stream->pcm, name, direction, SND_PCM_NONBLOCK);
  if (result >= 0) result = configure(stream, is_playback, settings);
  if (result < 0) close_stream(&call->thread->streams[id]);
  return result < 0 ? result : id;
}

static Stream *stream_of(const Call *call) {
  int id = int_argument(call, 0);
  return id >= 0 && id < MAX_STREAMS ? call->thread->streams[id] : NULL;
}

static int pcm_close(const Call *call) {
  if (stream_of(call)) close_stream(&call->thread->streams[int_argument(call, 0)]);
  return 0;
}

static int pcm_prepare(const Call *call) {
  Stream *stream = stream_of(call);
  if (!stream) return -EBADF;
  snd.pcm_drop(stream->pcm);
  return snd.pcm_prepare(stream->pcm);
}

static int pcm_start(const Call *call) {
  Stream *stream = stream_of(call);
  return stream ? snd.pcm_start(stream->pcm) : -EBADF;
}

// A suspended stream needs the same cure as one that stopped on an overrun.
static int outcome(long result) { return result == -ESTRPIPE ? -EPIPE : (int)result; }

static int pcm_wait(const Call *call) {
  Stream *stream = stream_of(call);
  return stream ? outcome(snd.pcm_wait(stream->pcm, int_argument(call, 1))) : -EBADF;
}

static int pcm_status(const Call *call) {
  Stream *stream = stream_of(call);
  double *fields = array_argument(call, 1, napi_float64_array, STATUS_FIELDS);
  if (!stream || !fields) return -EBADF;
  // The kernel renews its stamp only when the position moves. A USB card's delay moves in between, so it must count.
  snd_pcm_audio_tstamp_config_t stamping = {.type_requested = STAMP_FROM_POSITION, .report_delay = 1};
  // A plugin reads its position and the clock one after the other, so ask again if something came between.
  double before_s, after_s;
  int tries = 0;
  do {
    snd.pcm_status_set_audio_htstamp_config(stream->status, &stamping);
    before_s = read_clock(CLOCK_MONOTONIC);
    TRY(outcome(snd.pcm_status(stream->pcm, stream->status)));
    after_s = read_clock(CLOCK_MONOTONIC);
  } while (after_s - before_s > UNDISTURBED_S && ++tries < 3);

  snd_pcm_state_t state = snd.pcm_status_get_state(stream->status);
  if (state != SND_PCM_STATE_RUNNING) return state == SND_PCM_STATE_DISCONNECTED ? -ENODEV : -EPIPE;
  snd_htimestamp_t stamp;
  snd.pcm_status_get_htstamp(stream->status, &stamp);
  // Some plugins give no stamp, or one from the wall clock.
  fields[STAMP_S] = fabs(seconds_of(stamp) - after_s) < 1 ? seconds_of(stamp) : after_s;
  fields[AVAILABLE] = snd.pcm_status_get_avail(stream->status);
  fields[DELAY] = snd.pcm_status_get_delay(stream->status);
  return 0;
}

static int pcm_skip(const Call *call) {
  Stream *stream = stream_of(call);
  if (!stream) return -EBADF;
  TRY(outcome(snd.pcm_avail_update(stream->pcm)));
  return outcome(snd.pcm_forward(stream->pcm, int_argument(call, 1)));
}

static int pcm_read(const Call *call) {
  Stream *stream = stream_of(call);
  size_t count = int_argument(call, 3);
  float *first = array_argument(call, 1, napi_float32_array, count);
  float *second = array_argument(call, 2, napi_float32_array, count);
  if (!stream || !first || !second || count > stream->buffer_frames) return -EBADF;
  int read = outcome(snd.pcm_readi(stream->pcm, stream->frames, count));
  const Format *format = stream->format;
  for (int i = 0; i < read; i++) {
    const uint8_t *frame = stream->frames + i * stream->channels * format->bytes;
    first[i] = unpack_sample(format, frame);
    second[i] = stream->channels > 1 ? unpack_sample(format, frame + format->bytes) : 0;
  }
  return read;
}

static int pcm_write(const Call *call) {
  Stream *stream = stream_of(call);
  int from = int_argument(call, 2), to = int_argument(call, 3);
  const float *samples = array_argument(call, 1, napi_float32_array, to);
  if (!stream || !samples || from < 0 || (size_t)(to - from) > stream->buffer_frames) return -EBADF;
  const Format *format = stream->format;
  for (int i = from; i < to; i++) {
    uint8_t *frame = stream->frames + (i - from) * stream->channels * format->bytes;
    pack_sample(format, samples[i], frame);
    if (stream->channels > 1) memcpy(frame + format->bytes, frame, format->bytes);
  }
  return outcome(snd.pcm_writei(stream->pcm, stream->frames, to - from));
}

const Export alsa_exports[] = {
    {"pcmOpen", pcm_open}, {"pcmClose", pcm_close},   {"pcmPrepare", pcm_prepare}, {"pcmStart", pcm_start},
    {"pcmWait", pcm_wait}, {"pcmStatus", pcm_status}, {"pcmSkip", pcm_skip},       {"pcmRead", pcm_read},
    {"pcmWrite", pcm_write}, {0}};
