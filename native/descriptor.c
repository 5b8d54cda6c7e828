// Reads and writes that report "nothing yet" as a number, where Node's would throw.
#include "addon.h"

#include <sys/eventfd.h>
#include <unistd.h>

static int read_bytes(const Call *call) {
  int length = int_argument(call, 2);
  uint8_t *bytes = array_argument(call, 1, napi_uint8_array, length);
  return bytes ? or_errno(read(int_argument(call, 0), bytes, length)) : -EINVAL;
}

static int write_bytes(const Call *call) {
  int length = int_argument(call, 2);
  const uint8_t *bytes = array_argument(call, 1, napi_uint8_array, length);
  if (!bytes) return -EINVAL;
  // A terminal looks for a signal before it writes, even when it would not have had to wait.
  int result;
  do result = or_errno(write(int_argument(call, 0), bytes, length));
  while (result == -EINTR);
  return result;
}

static int open_event(const Call *call) {
  (void)call;
  return or_errno(eventfd(0, EFD_CLOEXEC | EFD_NONBLOCK));
}

const Export descriptor_exports[] = {{"read", read_bytes}, {"write", write_bytes}, {"openEvent", open_event}, {0}};
