// Takes the place of alsa.c where the ALSA headers are not installed.
#include "addon.h"

void close_streams(Thread *thread) { (void)thread; }

const Export alsa_exports[] = {{0}};
