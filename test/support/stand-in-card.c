// A sound card for machines that have none: a plugin for the real libasound, paced by the monotonic clock.
// Everything is indexed by the card's sample counter, which runs from the first start of either direction.
// create-stand-in-card.mjs makes its folder: `state` (below), `input` (stereo floats) and `output` (mono floats).
#define _GNU_SOURCE
#include <alsa/asoundlib.h>
#include <alsa/pcm_external.h>
#include <math.h>
#include <stdbool.h>
#include <stdint.h>
#include <sys/file.h>
#include <sys/mman.h>
#include <sys/timerfd.h>

// Shared with the test, which changes it while the card runs. Doubles throughout, to keep the layout plain.
typedef volatile struct {
  double rate_hz, ppm, channels, min_period, fifo, loop_delay, stops_on_xrun, can_play, capture_device;
  double epoch_s, open_errno, is_unplugged;
  double is_stalled[2], xruns[2];  // Capture, then playback.
  double slip;
} State;

typedef struct {
  snd_pcm_ioplug_t io;
  State *state;
  int input, output, lock;
  bool is_playback, is_running, runs_free;
  double xruns_at_start;
  // The counter when the card takes or gives position 0 of the buffer, and how far it has come since.
  int64_t origin, position;
  // Playback: what was queued before the start. Capture: room for one transfer.
  float *samples;
} Card;

#define MAX_BUFFER_BYTES (1 << 19)

static double now_s(void) {
  struct timespec time;
  clock_gettime(CLOCK_MONOTONIC, &time);
  return time.tv_sec + time.tv_nsec * 1e-9;
}

static double true_rate_hz(const Card *card) { return card->state->rate_hz * (1 + card->state->ppm * 1e-6); }
static int64_t counter(const Card *card) { return (now_s() - card->state->epoch_s) * true_rate_hz(card); }
static double xruns(const Card *card) { return card->state->xruns[card->is_playback]; }
static bool is_stalled(const Card *card) { return card->state->is_stalled[card->is_playback]; }
static int64_t origin(const Card *card) { return card->origin + (card->is_playback ? card->state->slip : 0); }

// Only what the card has not yet taken from the buffer gets played.
static void play(Card *card, int64_t position, const float *samples, int64_t count) {
  int64_t late = counter(card) - origin(card) - position;
  if (late < 0) late = 0;
  if (late >= count) return;
  off_t at = origin(card) + position + late + card->state->fifo;
  if (pwrite(card->output, samples + late, (count - late) * sizeof(float), at * sizeof(float)) < 0) abort();
}

static void read_floats(int file, int64_t at, float *to, int64_t count) {
  memset(to, 0, count * sizeof(float));
  int64_t before = at < 0 ? -at : 0;
  if (before >= count) return;
  if (pread(file, to + before, (count - before) * sizeof(float), (at + before) * sizeof(float)) < 0) abort();
}

// Fills `samples` with stereo. A reader that is a whole buffer behind gets what has been written over it.
static void record(Card *card, int64_t position, int64_t count) {
  int64_t buffer = card->io.buffer_size, behind = counter(card) - card->origin - position;
  int64_t at = card->origin + position - card->state->fifo + (behind > buffer ? (behind - 1) / buffer * buffer : 0);
  if (card->state->loop_delay < 0) return read_floats(card->input, 2 * at, card->samples, 2 * count);
  read_floats(card->output, at - card->state->loop_delay, card->samples, count);
  for (int64_t i = count - 1; i >= 0; i--) card->samples[2 * i] = card->samples[i], card->samples[2 * i + 1] = 0;
}

// By libasound's own account of each format, so that it checks the addon's table.
static void convert(snd_pcm_format_t format, uint8_t *bytes, float *sample, bool to_float) {
  if (format == SND_PCM_FORMAT_FLOAT_LE) return (void)(to_float ? memcpy(sample, bytes, 4) : memcpy(bytes, sample, 4));
  int size = snd_pcm_format_physical_width(format) / 8;
  int64_t scale = 1ll << (snd_pcm_format_width(format) - 1);
  int64_t value = to_float ? 0 : fmax(-scale, fmin(scale - 1, round((double)*sample * scale)));
  for (int i = 0; i < size; i++) {
    uint8_t *byte = bytes + (snd_pcm_format_big_endian(format) ? size - 1 - i : i);
    if (to_float) value |= (int64_t)*byte << 8 * i;
    else *byte = value >> 8 * i;
  }
  if (to_float) *sample = (double)(((value + scale) & (2 * scale - 1)) - scale) / scale;
}

static snd_pcm_sframes_t transfer(snd_pcm_ioplug_t *io, const snd_pcm_channel_area_t *areas, snd_pcm_uframes_t offset,
                                  snd_pcm_uframes_t count) {
  Card *card = io->private_data;
  if (card->state->is_unplugged) return -ENODEV;
  float *played = card->samples + (card->is_running ? 0 : io->appl_ptr);
  // Through a mapped buffer, a read that wraps round comes in two parts.
  int64_t size = io->buffer_size;
  int64_t ahead = io->access == SND_PCM_ACCESS_RW_INTERLEAVED ? 0 : (offset + size - io->appl_ptr % size) % size;
  if (!card->is_playback) record(card, io->appl_ptr + ahead, count);
  for (unsigned channel = 0; channel < io->channels; channel++) {
    for (snd_pcm_uframes_t i = 0; i < count; i++) {
      uint8_t *bytes = (uint8_t *)areas[channel].addr + (areas[channel].first + (offset + i) * areas[channel].step) / 8;
      float sample = !card->is_playback && channel < 2 ? card->samples[2 * i + channel] : 0;
      convert(io->format, bytes, &sample, card->is_playback);
      if (!card->is_playback) continue;
      // The second channel must repeat the first and the rest be silent, or the recording is spoilt.
      if (channel == 0) played[i] = sample;
      else if (sample != (channel == 1 ? played[i] : 0)) played[i] = NAN;
    }
  }
  if (card->is_playback && card->is_running) play(card, io->appl_ptr, played, count);
  return count;
}

static int start(snd_pcm_ioplug_t *io) {
  Card *card = io->private_data;
  if (card->state->is_unplugged) return -ENODEV;
  if (!card->state->epoch_s) card->state->epoch_s = now_s();
  card->origin = 0;
  card->origin = counter(card) - origin(card) + (card->is_playback ? 0 : card->state->fifo);
  card->xruns_at_start = xruns(card);
  card->is_running = true;
  if (card->is_playback) play(card, 0, card->samples, io->appl_ptr);
  return 0;
}

// What was queued is never heard.
static int stop(snd_pcm_ioplug_t *io) {
  Card *card = io->private_data;
  if (card->is_playback && card->is_running && ftruncate(card->output, counter(card) * sizeof(float))) abort();
  card->is_running = false;
  return 0;
}

static int prepare(snd_pcm_ioplug_t *io) {
  Card *card = io->private_data;
  stop(io);
  card->position = 0;
  return card->state->is_unplugged ? -ENODEV : 0;
}

static int64_t available(const Card *card) {
  return card->position - (int64_t)card->io.appl_ptr + (card->is_playback ? card->io.buffer_size : 0);
}

static snd_pcm_sframes_t pointer(snd_pcm_ioplug_t *io) {
  Card *card = io->private_data;
  if (card->state->is_unplugged) {
    stop(io);
    snd_pcm_ioplug_set_state(io, SND_PCM_STATE_DISCONNECTED);
  }
  if (!card->is_running || is_stalled(card)) return card->position;
  int64_t position = counter(card) - origin(card);
  if (position > card->position) card->position = position;
  bool has_run_out = available(card) >= (int64_t)io->buffer_size && (card->state->stops_on_xrun || !card->runs_free);
  if (!has_run_out && xruns(card) == card->xruns_at_start) return card->position;
  stop(io);
  return -EPIPE;
}

static int delay(snd_pcm_ioplug_t *io, snd_pcm_sframes_t *frames) {
  Card *card = io->private_data;
  *frames = card->state->fifo + (card->is_playback ? (int64_t)io->buffer_size - available(card) : available(card));
  return 0;
}

// The period interrupt.
static void set_timer(Card *card) {
  int64_t period = card->io.period_size, next = origin(card) + (card->position / period + 1) * period;
  double at_s = card->state->epoch_s + (next + 0.1) / true_rate_hz(card);
  struct itimerspec setting = {.it_value = {at_s, fmod(at_s, 1) * 1e9}};
  if (!card->is_running || is_stalled(card)) setting = (struct itimerspec){0};
  timerfd_settime(card->io.poll_fd, TFD_TIMER_ABSTIME, &setting, NULL);
}

static int poll_descriptors(snd_pcm_ioplug_t *io, struct pollfd *watched, unsigned space) {
  set_timer(io->private_data);
  *watched = (struct pollfd){.fd = io->poll_fd, .events = POLLIN};
  return space > 0;
}

static int poll_revents(snd_pcm_ioplug_t *io, struct pollfd *watched, unsigned count, unsigned short *events) {
  (void)watched, (void)count;
  Card *card = io->private_data;
  if (pointer(io) < 0) snd_pcm_ioplug_set_state(io, SND_PCM_STATE_XRUN);
  unsigned short ready = card->is_playback ? POLLOUT : POLLIN;
  *events = !card->is_running ? POLLERR : available(card) < (int64_t)io->period_size ? 0 : ready;
  set_timer(card);
  return 0;
}

static int sw_params(snd_pcm_ioplug_t *io, snd_pcm_sw_params_t *parameters) {
  snd_pcm_uframes_t threshold;
  snd_pcm_sw_params_get_stop_threshold(parameters, &threshold);
  ((Card *)io->private_data)->runs_free = threshold > io->buffer_size;
  return 0;
}

static int close_card(snd_pcm_ioplug_t *io) {
  Card *card = io->private_data;
  close(card->input), close(card->output), close(card->lock), close(io->poll_fd);
  munmap((void *)card->state, sizeof(State));
  free(card->samples);
  free(card);
  return 0;
}

static const snd_pcm_ioplug_callback_t CALLBACKS = {
    .start = start, .stop = stop, .pointer = pointer, .transfer = transfer, .prepare = prepare, .delay = delay,
    .sw_params = sw_params, .poll_descriptors = poll_descriptors, .poll_revents = poll_revents, .close = close_card};

static const char *setting(snd_config_t *config, const char *key) {
  const char *value = "";
  if (snd_config_search(config, key, &config) == 0) snd_config_get_string(config, &value);
  return value;
}

static int open_in(const char *folder, const char *name) {
  char path[4096];
  snprintf(path, sizeof path, "%s/%s", folder, name);
  return open(path, O_RDWR | O_CREAT | O_CLOEXEC, 0600);
}

static int refusal(const Card *card, snd_config_t *config) {
  int device = card->is_playback ? 0 : card->state->capture_device;
  if (card->state->is_unplugged || strcmp(setting(config, "card"), setting(config, "id"))) return -ENODEV;
  if (atoi(setting(config, "device")) != device || (card->is_playback && !card->state->can_play)) return -ENOENT;
  if (card->state->open_errno) return -card->state->open_errno;
  return flock(card->lock, LOCK_EX | LOCK_NB) ? -EBUSY : 0;
}

static void constrain(Card *card, unsigned format) {
  snd_pcm_ioplug_t *io = &card->io;
  State *state = card->state;
  unsigned access[] = {SND_PCM_ACCESS_RW_INTERLEAVED, SND_PCM_ACCESS_MMAP_INTERLEAVED};
  unsigned frame_bytes = snd_pcm_format_size(format, state->channels);
  snd_pcm_ioplug_set_param_list(io, SND_PCM_IOPLUG_HW_ACCESS, 2, access);
  snd_pcm_ioplug_set_param_list(io, SND_PCM_IOPLUG_HW_FORMAT, 1, &format);
  snd_pcm_ioplug_set_param_minmax(io, SND_PCM_IOPLUG_HW_CHANNELS, state->channels, state->channels);
  snd_pcm_ioplug_set_param_minmax(io, SND_PCM_IOPLUG_HW_RATE, state->rate_hz, state->rate_hz);
  snd_pcm_ioplug_set_param_minmax(io, SND_PCM_IOPLUG_HW_PERIOD_BYTES, state->min_period * frame_bytes,
                                  MAX_BUFFER_BYTES / 2);
  snd_pcm_ioplug_set_param_minmax(io, SND_PCM_IOPLUG_HW_BUFFER_BYTES, 128, MAX_BUFFER_BYTES);
  snd_pcm_ioplug_set_param_minmax(io, SND_PCM_IOPLUG_HW_PERIODS, 2, 1024);
}

SND_PCM_PLUGIN_DEFINE_FUNC(standin) {
  (void)root;
  const char *folder = setting(conf, "folder");
  Card *card = calloc(1, sizeof *card);
  int state = open_in(folder, "state");
  card->state = mmap(NULL, sizeof(State), PROT_READ | PROT_WRITE, MAP_SHARED, state, 0);
  close(state);
  if (card->state == MAP_FAILED) return free(card), -ENODEV;
  card->is_playback = stream == SND_PCM_STREAM_PLAYBACK;
  card->input = open_in(folder, "input");
  card->output = open_in(folder, "output");
  card->lock = open_in(folder, card->is_playback ? "playback.lock" : "capture.lock");
  card->samples = calloc(MAX_BUFFER_BYTES, sizeof(float));
  card->io = (snd_pcm_ioplug_t){.version = SND_PCM_IOPLUG_VERSION,
                                .name = "stand-in card",
                                .flags = SND_PCM_IOPLUG_FLAG_MONOTONIC | SND_PCM_IOPLUG_FLAG_BOUNDARY_WA,
                                .poll_fd = timerfd_create(CLOCK_MONOTONIC, TFD_CLOEXEC | TFD_NONBLOCK),
                                .poll_events = POLLIN,
                                .callback = &CALLBACKS,
                                .private_data = card};
  int result = refusal(card, conf);
  if (result == 0) result = snd_pcm_ioplug_create(&card->io, name, stream, mode);
  if (result < 0) return close_card(&card->io), result;
  constrain(card, snd_pcm_format_value(setting(conf, "format")));
  *pcmp = card->io.pcm;
  return 0;
}

SND_PCM_PLUGIN_SYMBOL(standin);
