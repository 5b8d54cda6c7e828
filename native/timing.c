// The monotonic clock, waiting on it, and real-time priority.
#include "addon.h"

#include <poll.h>
#include <sched.h>
#include <sys/syscall.h>
#include <sys/timerfd.h>
#include <sys/timex.h>
#include <unistd.h>

#define MAX_WATCHED 30
#define NEVER_S 2e9

// A timerfd takes an absolute time and has no slack, where a poll's timeout may be stretched by 50 µs or more.
static int set_timer(int timer, double deadline_s) {
  // A time of zero would disarm it.
  double at_s = deadline_s > NEVER_S ? NEVER_S : deadline_s > 1e-9 ? deadline_s : 1e-9;
  struct itimerspec setting = {.it_value.tv_sec = (time_t)at_s};
  long nanoseconds = (long)((at_s - setting.it_value.tv_sec) * 1e9) + 1;
  setting.it_value.tv_nsec = nanoseconds > 999999999 ? 999999999 : nanoseconds;
  return timerfd_settime(timer, TFD_TIMER_ABSTIME, &setting, NULL);
}

static int now(const Call *call) {
  double *time_s = array_argument(call, 0, napi_float64_array, 1);
  if (!time_s) return -EINVAL;
  *time_s = read_clock(CLOCK_MONOTONIC);
  return 0;
}

static int wait_until(const Call *call) {
  int count = int_argument(call, 2);
  if (count < 0 || count > MAX_WATCHED) return -EINVAL;
  const double *deadline_s = array_argument(call, 0, napi_float64_array, 1);
  const int32_t *descriptors = array_argument(call, 1, napi_int32_array, count);
  if (!deadline_s || (count && !descriptors)) return -EINVAL;

  struct pollfd watched[MAX_WATCHED + 1];
  for (int i = 0; i < count; i++) watched[i] = (struct pollfd){.fd = descriptors[i], .events = POLLIN};
  watched[count] = (struct pollfd){.fd = call->thread->timer, .events = POLLIN};
  bool is_due = !(*deadline_s > read_clock(CLOCK_MONOTONIC));
  if (!is_due && set_timer(call->thread->timer, *deadline_s) < 0) return -errno;
  while (poll(watched, count + 1, is_due ? 0 : -1) < 0) {
    if (errno != EINTR) return -errno;
  }
  int ready = 0;
  for (int i = 0; i < count; i++) ready |= (watched[i].revents != 0) << i;
  return ready;
}

// The system call acts on one thread; musl's wrapper refuses it for that reason. Children start at normal priority.
static int set_priority(const Call *call) {
  struct sched_param parameters = {.sched_priority = int_argument(call, 0)};
  int policy = parameters.sched_priority ? SCHED_FIFO : SCHED_OTHER;
  return or_errno(syscall(SYS_sched_setscheduler, 0, policy | SCHED_RESET_ON_FORK, &parameters));
}

static int is_clock_synced(const Call *call) {
  (void)call;
  int state = adjtimex(&(struct timex){.modes = 0});
  return state < 0 ? -errno : state != TIME_ERROR;
}

const Export timing_exports[] = {
    {"now", now}, {"waitUntil", wait_until}, {"setPriority", set_priority}, {"isClockSynced", is_clock_synced}, {0}};
