// What the parts of the addon share. src/drivers/system/addon.ts describes each call.
//
// A call returns a small integer, which is minus errno on failure. Times and other results travel in typed arrays,
// because a returned fraction, object or exception would be an allocation on the timing path.
#pragma once
#define _GNU_SOURCE
#define NAPI_VERSION 8
#include <errno.h>
#include <node_api.h>
#include <stdbool.h>
#include <stdint.h>
#include <time.h>

#define MAX_ARGUMENTS 8
#define MAX_SOCKETS 64
#define MAX_STREAMS 8

// What one JavaScript thread holds. It is all closed when the thread ends, so that a restarted worker finds it free.
typedef struct {
  int timer;
  int sockets[MAX_SOCKETS];
  struct Stream *streams[MAX_STREAMS];
} Thread;

typedef struct {
  napi_env env;
  napi_value arguments[MAX_ARGUMENTS];
  Thread *thread;
} Call;

typedef struct {
  const char *name;
  int (*run)(const Call *call);
} Export;

// Each list ends with an empty entry.
extern const Export timing_exports[], descriptor_exports[], udp_exports[], alsa_exports[];

void close_sockets(Thread *thread);
void close_streams(Thread *thread);

int int_argument(const Call *call, int index);
// Null unless the argument is a typed array of this type with at least `length` elements.
void *array_argument(const Call *call, int index, napi_typedarray_type type, size_t length);

static inline int or_errno(long result) { return result < 0 ? -errno : (int)result; }

static inline double seconds_of(struct timespec time) { return time.tv_sec + time.tv_nsec * 1e-9; }

static inline double read_clock(clockid_t clock) {
  struct timespec time;
  clock_gettime(clock, &time);
  return seconds_of(time);
}
