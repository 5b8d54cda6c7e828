// Non-blocking IPv4 UDP sockets whose packets carry the kernel's time of arrival.
#include "addon.h"

#include <math.h>
#include <netinet/in.h>
#include <string.h>
#include <sys/socket.h>
#include <unistd.h>

enum { ADDRESS, PORT, PEER_FIELDS };
enum { ARRIVAL_S, WALL_OFFSET_S, TIME_FIELDS };

#define CLOCK_STEP_S 200e-6

static struct sockaddr_in address_of(const int32_t *peer) {
  return (struct sockaddr_in){
      .sin_family = AF_INET, .sin_addr.s_addr = htonl(peer[ADDRESS]), .sin_port = htons(peer[PORT])};
}

static void store_address(int32_t *peer, const struct sockaddr_in *address) {
  peer[ADDRESS] = (int32_t)ntohl(address->sin_addr.s_addr);
  peer[PORT] = ntohs(address->sin_port);
}

static int *slot_of(Thread *thread, int descriptor) {
  for (int i = 0; i < MAX_SOCKETS; i++) {
    if (thread->sockets[i] == descriptor) return &thread->sockets[i];
  }
  return NULL;
}

static bool set_option(int descriptor, int option, int value) {
  return setsockopt(descriptor, SOL_SOCKET, option, &value, sizeof value) == 0;
}

static int udp_open(const Call *call) {
  int32_t *local = array_argument(call, 0, napi_int32_array, PEER_FIELDS);
  int *slot = slot_of(call->thread, -1);
  if (!local) return -EINVAL;
  if (!slot) return -EMFILE;
  int descriptor = socket(AF_INET, SOCK_DGRAM | SOCK_NONBLOCK | SOCK_CLOEXEC, 0);
  if (descriptor < 0) return -errno;
  struct sockaddr_in address = address_of(local);
  socklen_t size = sizeof address;
  bool is_bound = set_option(descriptor, SO_TIMESTAMPNS, 1) &&
                  set_option(descriptor, SO_BROADCAST, int_argument(call, 1)) &&
                  set_option(descriptor, SO_REUSEADDR, int_argument(call, 2)) &&
                  bind(descriptor, (struct sockaddr *)&address, size) == 0 &&
                  getsockname(descriptor, (struct sockaddr *)&address, &size) == 0;
  if (!is_bound) {
    int error = errno;
    close(descriptor);
    return -error;
  }
  store_address(local, &address);
  return *slot = descriptor;
}

// The wall clock less the monotonic one. It changes only when the wall clock is stepped, as both are slewed alike.
static double wall_offset_s(void) {
  for (int tries = 1;; tries++) {
    double before_s = read_clock(CLOCK_MONOTONIC), wall_s = read_clock(CLOCK_REALTIME);
    double after_s = read_clock(CLOCK_MONOTONIC);
    if (after_s - before_s < 10e-6 || tries == 4) return wall_s - (before_s + after_s) / 2;
  }
}

// The kernel stamps with the wall clock. If that was stepped since the queue was last empty, the stamp is no use.
static double arrival_s(struct msghdr *message, double offset_when_empty_s) {
  double now_s = read_clock(CLOCK_MONOTONIC), offset_s = wall_offset_s();
  struct cmsghdr *control = CMSG_FIRSTHDR(message);
  if (!control || control->cmsg_type != SCM_TIMESTAMPNS) return now_s;
  if (fabs(offset_s - offset_when_empty_s) > CLOCK_STEP_S) return now_s;
  struct timespec stamp;
  memcpy(&stamp, CMSG_DATA(control), sizeof stamp);
  double stamp_s = seconds_of(stamp) - offset_s;
  return stamp_s < now_s ? stamp_s : now_s;
}

static int udp_receive(const Call *call) {
  int capacity = int_argument(call, 2);
  uint8_t *bytes = array_argument(call, 1, napi_uint8_array, capacity);
  int32_t *sender = array_argument(call, 3, napi_int32_array, PEER_FIELDS);
  double *times = array_argument(call, 4, napi_float64_array, TIME_FIELDS);
  if (!bytes || !sender || !times) return -EINVAL;

  struct sockaddr_in address;
  _Alignas(struct cmsghdr) char control[CMSG_SPACE(sizeof(struct timespec))];
  struct iovec data = {bytes, capacity};
  struct msghdr message = {.msg_name = &address,
                           .msg_namelen = sizeof address,
                           .msg_iov = &data,
                           .msg_iovlen = 1,
                           .msg_control = control,
                           .msg_controllen = sizeof control};
  int length = or_errno(recvmsg(int_argument(call, 0), &message, MSG_TRUNC));
  if (length < 0 || times[WALL_OFFSET_S] == 0) times[WALL_OFFSET_S] = wall_offset_s();
  if (length < 0) return length;
  store_address(sender, &address);
  times[ARRIVAL_S] = arrival_s(&message, times[WALL_OFFSET_S]);
  return length;
}

static int udp_send(const Call *call) {
  int length = int_argument(call, 2);
  const uint8_t *bytes = array_argument(call, 1, napi_uint8_array, length);
  const int32_t *to = array_argument(call, 3, napi_int32_array, PEER_FIELDS);
  if ((length && !bytes) || !to) return -EINVAL;
  struct sockaddr_in address = address_of(to);
  return or_errno(sendto(int_argument(call, 0), bytes, length, 0, (struct sockaddr *)&address, sizeof address));
}

static int udp_close(const Call *call) {
  int descriptor = int_argument(call, 0);
  int *slot = slot_of(call->thread, descriptor);
  if (!slot) return -EBADF;
  *slot = -1;
  return or_errno(close(descriptor));
}

void close_sockets(Thread *thread) {
  for (int i = 0; i < MAX_SOCKETS; i++) {
    if (thread->sockets[i] >= 0) close(thread->sockets[i]);
  }
}

const Export udp_exports[] = {
    {"udpOpen", udp_open}, {"udpReceive", udp_receive}, {"udpSend", udp_send}, {"udpClose", udp_close}, {0}};
