# SPDX-License-Identifier: GPL-2.0-or-later

include $(BR2_EXTERNAL_BQ27X10_PATH)/package/bq27x10/bq27x10.mk
