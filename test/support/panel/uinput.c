// Makes a kernel input device named argv[1], with BTN_0 to BTN_5 and a dial, and passes it the events on standard input.
#include <fcntl.h>
#include <linux/uinput.h>
#include <stdio.h>
#include <unistd.h>

int main(int argc, char **argv) {
  int device = open("/dev/uinput", O_WRONLY);
  if (argc != 2 || device < 0) return 1;
  struct uinput_setup setup = {.id.bustype = BUS_VIRTUAL};
  snprintf(setup.name, sizeof setup.name, "%s", argv[1]);
  ioctl(device, UI_SET_EVBIT, EV_KEY);
  ioctl(device, UI_SET_EVBIT, EV_REL);
  ioctl(device, UI_SET_RELBIT, REL_DIAL);
  for (int key = BTN_0; key <= BTN_5; key++) ioctl(device, UI_SET_KEYBIT, key);
  if (ioctl(device, UI_DEV_SETUP, &setup) < 0 || ioctl(device, UI_DEV_CREATE) < 0) return 1;
  struct input_event event;
  while (fread(&event, sizeof event, 1, stdin) == 1)
    if (write(device, &event, sizeof event) < 0) return 1;
  return 0;
}
