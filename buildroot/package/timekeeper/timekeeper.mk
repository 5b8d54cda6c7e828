################################################################################
#
# timekeeper
#
################################################################################

TIMEKEEPER_SITE = $(BR2_EXTERNAL_TIMEKEEPER_PATH)/..
TIMEKEEPER_SITE_METHOD = local
TIMEKEEPER_OVERRIDE_SRCDIR_RSYNC_EXCLUSIONS = --exclude=/node_modules --exclude=/dist
TIMEKEEPER_LICENSE = MIT, various (bundled npm packages)
TIMEKEEPER_LICENSE_FILES = LICENSE
TIMEKEEPER_DEPENDENCIES = alsa-lib host-dtc host-nodejs host-python3 nodejs
TIMEKEEPER_INSTALL_IMAGES = YES

# NODEJS_BIN_ENV leaves the architecture empty, which would mean the host's.
TIMEKEEPER_ENV = $(NODEJS_BIN_ENV) npm_config_arch=arm64 npm_config_target_arch=arm64

# The post-build and post-image scripts read this.
export TIMEKEEPER_UPDATE_KEY = $(call qstrip,$(BR2_PACKAGE_TIMEKEEPER_UPDATE_KEY))

define TIMEKEEPER_USERS
	timekeeper -1 timekeeper -1 * - - audio,dialout,i2c,input,video TimeKeeper
endef

# This downloads the packages that package-lock.json pins by hash.
define TIMEKEEPER_CONFIGURE_CMDS
	cd $(@D) && $(TIMEKEEPER_ENV) $(HOST_DIR)/bin/npm ci --include=dev --ignore-scripts
endef

define TIMEKEEPER_BUILD_CMDS
	cd $(@D) && $(TIMEKEEPER_ENV) $(HOST_DIR)/bin/node scripts/build.mjs
	cd $(@D) && $(TIMEKEEPER_ENV) $(HOST_DIR)/bin/npm rebuild \
		@julusian/midi @serialport/bindings-cpp i2c-bus
endef

define TIMEKEEPER_INSTALL_TARGET_CMDS
	$(TARGET_MAKE_ENV) $(HOST_DIR)/bin/node $(@D)/packaging/stage.mjs $(TARGET_DIR) arm64
endef

define TIMEKEEPER_INSTALL_IMAGES_CMDS
	$(INSTALL) -D -m 0644 -t $(BINARIES_DIR)/timekeeper-overlays \
		$(TARGET_DIR)/usr/share/timekeeper/overlays/*.dtbo
endef

$(eval $(generic-package))
