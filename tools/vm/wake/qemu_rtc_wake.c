// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * Lets the RTC's alarm end suspend-to-idle in a QEMU PC. Linux waits for the
 * ACPI event of the alarm, which QEMU does not raise; the interrupt does come.
 */

#include <linux/interrupt.h>
#include <linux/mc146818rtc.h>
#include <linux/module.h>

static int __init qemu_rtc_wake_init(void)
{
	return enable_irq_wake(RTC_IRQ);
}
module_init(qemu_rtc_wake_init);

MODULE_DESCRIPTION("Wake a QEMU guest from suspend-to-idle by its RTC");
MODULE_LICENSE("GPL");
