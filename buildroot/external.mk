include $(sort $(wildcard $(BR2_EXTERNAL_TIMEKEEPER_PATH)/package/*/*.mk))
