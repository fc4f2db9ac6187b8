# SPDX-License-Identifier: GPL-2.0-or-later

.PHONY: accuracy
accuracy: packages ## Score the forecast on measured cells [SETS='hg2-pulsed phone']
	@$(MAKE) -s $(PARALLEL) $(BUILD)/bq27fit
	@tests/accuracy/run $(SETS)
