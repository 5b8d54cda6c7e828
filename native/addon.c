// Registers the calls, once in each thread that loads the addon.
#include "addon.h"

#include <stdlib.h>
#include <sys/timerfd.h>
#include <unistd.h>

int int_argument(const Call *call, int index) {
  int32_t value = -1;
  napi_get_value_int32(call->env, call->arguments[index], &value);
  return value;
}

void *array_argument(const Call *call, int index, napi_typedarray_type type, size_t length) {
  napi_typedarray_type actual_type;
  size_t actual_length;
  void *data;
  napi_status status =
      napi_get_typedarray_info(call->env, call->arguments[index], &actual_type, &actual_length, &data, NULL, NULL);
  return status == napi_ok && actual_type == type && actual_length >= length ? data : NULL;
}

static napi_value dispatch(napi_env env, napi_callback_info info) {
  Call call = {.env = env};
  size_t count = MAX_ARGUMENTS;
  void *export, *thread;
  napi_get_cb_info(env, info, &count, call.arguments, NULL, &export);
  napi_get_instance_data(env, &thread);
  call.thread = thread;
  napi_value result = NULL;
  napi_create_int32(env, ((const Export *)export)->run(&call), &result);
  return result;
}

static void end_thread(napi_env env, void *data, void *hint) {
  (void)env, (void)hint;
  Thread *thread = data;
  close_streams(thread);
  close_sockets(thread);
  close(thread->timer);
  free(thread);
}

NAPI_MODULE_INIT() {
  Thread *thread = calloc(1, sizeof *thread);
  if (!thread || (thread->timer = timerfd_create(CLOCK_MONOTONIC, TFD_CLOEXEC | TFD_NONBLOCK)) < 0) {
    free(thread);
    napi_throw_error(env, NULL, "no timer can be created");
    return NULL;
  }
  for (int i = 0; i < MAX_SOCKETS; i++) thread->sockets[i] = -1;
  napi_set_instance_data(env, thread, end_thread, NULL);

  const Export *lists[] = {timing_exports, descriptor_exports, udp_exports, alsa_exports};
  for (size_t i = 0; i < sizeof lists / sizeof *lists; i++) {
    for (const Export *export = lists[i]; export->name; export++) {
      napi_value function;
      napi_create_function(env, export->name, NAPI_AUTO_LENGTH, dispatch, (void *)export, &function);
      napi_set_named_property(env, exports, export->name, function);
    }
  }
  return exports;
}
