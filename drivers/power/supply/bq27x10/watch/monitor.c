// SPDX-License-Identifier: GPL-2.0-or-later
/* Keeping the view that readers share: the cache, presence and events. */

#include <linux/power_supply.h>

#include "watch.h"

/* How long a charger's event is followed up, if it went on or off line, and if not. */
#define BQ27X10_FOLLOW_PLUG_MS	60000
#define BQ27X10_FOLLOW_MS	15000

static void bq27x10_publish(struct bq27x10 *bq, struct bq27x10_view view)
{
	const struct bq27x10_view *old = &bq->view;

	view.image = bq->pack.image;
	bq27x10_fill_status(bq, &view);

	if (bq->psy && (view.present != old->present || view.status != old->status ||
			view.capacity != old->capacity || view.level != old->level ||
			view.health != old->health || view.forecast != old->forecast))
		power_supply_changed(bq->psy);

	bq->view = view;
}

static void bq27x10_plan_poll(struct bq27x10 *bq)
{
	const enum bq27x10_direction due = bq->charger.online ? BQ27X10_IN : BQ27X10_OUT;

	if (bq->charger.changed && bq->flow.debounced == due)
		bq->charger.follow_until = 0;

	bq27x10_schedule_poll(bq);
}

/* For a change that needs no new snapshot. */
void bq27x10_republish(struct bq27x10 *bq)
{
	bq27x10_publish(bq, bq->view);
	bq27x10_plan_poll(bq);
}

static void bq27x10_accept(struct bq27x10 *bq, const struct bq27x10_regs *regs, unsigned long have)
{
	struct bq27x10_view view = { .present = true, .have = have, .regs = *regs };
	bool turned;

	if (bq27x10_failing(bq)) {
		if (!bq->view.present)
			dev_info(bq->dev, "battery present\n");
		if (bq->due)
			bq27x10_queue(bq, &bq->restore_work, 0);
	}

	bq->link = BQ27X10_LINK_GOOD;
	bq27x10_keep_raw(bq, regs, have);
	turned = bq27x10_track_current(bq);
	bq27x10_update_verdict(bq, !bq27x10_overlay_due(bq, &view.regs), turned);
	if (bq27x10_forecasting(bq))
		bq27x10_feed_forecast(bq, regs);
	bq27x10_publish(bq, view);
}

static bool bq27x10_too_stale(const struct bq27x10 *bq)
{
	return bq27x10_failing(bq) && bq->view.present &&
	       bq27x10_ms_since(bq->failing_since) >= BQ27X10_STALE_MS;
}

static void bq27x10_fail(struct bq27x10 *bq, int err, ktime_t start)
{
	const bool never_seen = !bq27x10_failing(bq) && !bq->view.present;

	bq->stats.failed_snapshots++;
	if (!bq27x10_failing(bq))
		bq->failing_since = start;
	if (bq->link != BQ27X10_LINK_SILENT)
		bq->link = err == -EBADMSG ? BQ27X10_LINK_GARBLED : BQ27X10_LINK_SILENT;

	if (!never_seen && !bq27x10_too_stale(bq))
		return;

	dev_warn(bq->dev, "battery absent: %s\n", err == -EBADMSG ?
		 "the gauge's readings are impossible" : "the gauge does not answer");
	bq->stats.absences++;

	/* Whatever comes back may be another pack. */
	bq27x10_clear_due(bq, BQ27X10_DUE_COUNTS);
	bq27x10_update_verdict(bq, false, false);
	bq27x10_publish(bq, (struct bq27x10_view) { .present = false });
}

/* Take a snapshot now. Returns as bq27x10_take_snapshot() does. */
int bq27x10_refresh(struct bq27x10 *bq)
{
	const ktime_t start = ktime_get_boottime();
	struct bq27x10_regs regs;
	unsigned long have;
	int ret;

	lockdep_assert_held(&bq->lock);

	/* Neither says anything about the battery. Both end in a refresh. */
	if (bq->suspended || bq->programming)
		return -EIO;

	ret = bq27x10_take_snapshot(bq, &regs, &have) ?: bq27x10_detect_reset(bq, &regs);
	if (ret)
		bq27x10_fail(bq, ret, start);
	else
		bq27x10_accept(bq, &regs, have);
	if (ret == -EBADMSG)
		bq27x10_detect_blank_reset(bq, &regs);

	bq->looked_at = ktime_get_boottime();
	bq27x10_plan_poll(bq);

	return ret;
}

bool bq27x10_older_than(const struct bq27x10 *bq, unsigned int age_ms)
{
	return !bq->looked_at || bq27x10_ms_since(bq->looked_at) >= age_ms || bq27x10_too_stale(bq);
}

/* A failure is cached too, so that readers cannot flood a sick bus. */
void bq27x10_refresh_if_old(struct bq27x10 *bq)
{
	if (bq27x10_older_than(bq, READ_ONCE(bq27x10_cache_time_ms)))
		bq27x10_refresh(bq);
}

void bq27x10_expire_view(struct bq27x10 *bq)
{
	bq->looked_at = 0;
	bq27x10_queue(bq, &bq->poll_work, 0);
}

void bq27x10_show_count(struct bq27x10 *bq, enum bq27x10_value value, u16 count)
{
	bq->view.regs.val[value] = count;
}

void bq27x10_show_image(struct bq27x10 *bq)
{
	bq->view.image = bq->pack.image;
}

void bq27x10_get_view(struct bq27x10 *bq, struct bq27x10_view *view)
{
	mutex_lock(&bq->lock);
	bq27x10_refresh_if_old(bq);
	*view = bq->view;
	mutex_unlock(&bq->lock);
}

/* A value that the snapshot left out joins it, at the first demand. */
int bq27x10_get_value(struct bq27x10 *bq, enum bq27x10_value value, u16 *count)
{
	int ret = 0;

	mutex_lock(&bq->lock);
	bq27x10_refresh_if_old(bq);

	if (!bq->view.present) {
		ret = -ENODEV;
	} else if (!(bq->view.have & BIT(value))) {
		ret = bq27x10_failing(bq) || bq->programming ? -EIO :
		      bq27x10_read_value(bq, value, &bq->view.regs.val[value]);
		if (!ret)
			bq->view.have |= BIT(value);
	}

	*count = bq->view.regs.val[value];
	mutex_unlock(&bq->lock);

	return ret;
}

/* A gauge with a blank EEPROM shows no battery, but its coefficients can be read. */
static int bq27x10_freshen_image(struct bq27x10 *bq, bool eeprom)
{
	const bool old = !bq->pack.known ||
			 bq27x10_ms_since(bq->pack.read_at) >= READ_ONCE(bq27x10_cache_time_ms);

	bq27x10_refresh_if_old(bq);

	if (!bq->view.present) {
		if (bq->link == BQ27X10_LINK_SILENT ||
		    (old && !bq->programming && bq27x10_identify(bq)))
			return -ENODEV;
		return 0;
	}

	/* If this fails, the last good image serves as the last good snapshot does. */
	if (old && !eeprom && bq27x10_has_mirror(bq->chip) && !bq27x10_failing(bq) &&
	    !bq->programming && !bq->writing_image && !bq27x10_reread_mirror(bq))
		bq27x10_show_image(bq);

	return 0;
}

/* The coefficients in force, or the EEPROM's. Never half of one image and half of another. */
int bq27x10_get_image(struct bq27x10 *bq, bool eeprom, struct bq27x10_image *image)
{
	int ret;

	mutex_lock(&bq->lock);
	ret = bq27x10_freshen_image(bq, eeprom);

	if (!ret && !eeprom && bq->due & BQ27X10_DUE_IMAGE) {
		mutex_unlock(&bq->lock);
		flush_work(&bq->restore_work.work);
		mutex_lock(&bq->lock);

		if (bq->due & BQ27X10_DUE_IMAGE && bq->restore_failures)
			ret = -EIO;
	}

	*image = eeprom ? bq->pack.eeprom : bq->pack.image;
	mutex_unlock(&bq->lock);

	return ret;
}

/* CHGS and AI follow a charger only seconds later, so @follow looks again until they have. */
void bq27x10_charger_event(struct bq27x10 *bq, bool online, bool follow)
{
	const ktime_t now = ktime_get_boottime();
	const ktime_t until = ktime_add_ms(now, BQ27X10_FOLLOW_MS);

	mutex_lock(&bq->lock);

	if (follow && online != bq->charger.online) {
		bq->charger.changed = true;
		bq->charger.follow_until = ktime_add_ms(now, BQ27X10_FOLLOW_PLUG_MS);
	} else if (follow && ktime_before(bq->charger.follow_until, until)) {
		bq->charger.changed = false;
		bq->charger.follow_until = until;
	}

	bq->charger.online = online;
	bq27x10_publish(bq, bq->view);
	bq27x10_plan_poll(bq);

	mutex_unlock(&bq->lock);
}
