// libasound, loaded on first use, so that the addon also loads on a machine without it. Call it as `snd.pcm_open`.
#pragma once
#include <alsa/asoundlib.h>
#include <dlfcn.h>
#include <pthread.h>

#define EACH_FUNCTION(X)                                                                                              \
  X(lib_error_set_handler) X(pcm_open) X(pcm_close) X(pcm_drop) X(pcm_prepare) X(pcm_start) X(pcm_wait)               \
  X(pcm_readi) X(pcm_writei) X(pcm_forward) X(pcm_avail_update)                                                       \
  X(pcm_status) X(pcm_status_malloc) X(pcm_status_free) X(pcm_status_get_state) X(pcm_status_get_htstamp)             \
  X(pcm_status_get_avail) X(pcm_status_get_delay) X(pcm_status_set_audio_htstamp_config)                              \
  X(pcm_hw_params) X(pcm_hw_params_malloc) X(pcm_hw_params_free) X(pcm_hw_params_any) X(pcm_hw_params_set_access)     \
  X(pcm_hw_params_set_format) X(pcm_hw_params_set_channels_near) X(pcm_hw_params_set_rate_resample)                   \
  X(pcm_hw_params_set_rate_near) X(pcm_hw_params_set_period_size_near) X(pcm_hw_params_set_buffer_size_near)          \
  X(pcm_sw_params) X(pcm_sw_params_malloc) X(pcm_sw_params_free) X(pcm_sw_params_current)                             \
  X(pcm_sw_params_get_boundary) X(pcm_sw_params_set_start_threshold) X(pcm_sw_params_set_stop_threshold)              \
  X(pcm_sw_params_set_silence_size) X(pcm_sw_params_set_avail_min) X(pcm_sw_params_set_tstamp_mode)                   \
  X(pcm_sw_params_set_tstamp_type)

#define DECLARE(name) __typeof__(snd_##name) *name;
static struct {
  bool is_loaded;
  EACH_FUNCTION(DECLARE)
} snd;

// The caller reports failures in its own words, and the audio thread must not print.
static void ignore_message(const char *file, int line, const char *function, int error, const char *format, ...) {
  (void)file, (void)line, (void)function, (void)error, (void)format;
}

static void load_functions(void) {
  void *library = dlopen("libasound.so.2", RTLD_NOW);
  if (!library) return;
#define LOAD(name) if (!(snd.name = dlsym(library, "snd_" #name))) return;
  EACH_FUNCTION(LOAD)
  snd.lib_error_set_handler(ignore_message);
  snd.is_loaded = true;
}

static bool load_libasound(void) {
  static pthread_once_t once = PTHREAD_ONCE_INIT;
  pthread_once(&once, load_functions);
  return snd.is_loaded;
}
