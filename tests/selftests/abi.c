// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * The ABI document names every file that the driver adds, and no other.
 *
 * vm: --copy Documentation/ABI/testing/sysfs-class-power-bq27x10
 */

#include "groups.h"
#include "listing.h"

#define DOCUMENT	"/bin/sysfs-class-power-bq27x10"
#define WHAT		"What:\t\t/sys/class/power_supply/<supply_name>/"

static char document[32768];

/* The access that the entry of @file gives; NULL if there is no entry. */
static const char *documented_access(const char *file)
{
	const char *entry;
	char line[128];

	sprintf(line, WHAT "%s\n", file);
	entry = strstr(document, line);
	return entry ? strstr(entry, "Access: ") : NULL;
}

/* Every subdirectory but those of the driver core, hwmon and the thermal core */
static void add_private_files(struct files *files)
{
	DIR *stream = opendir(psy_path(sim, ""));
	const struct dirent *entry;

	while ((entry = readdir(stream))) {
		char dir[32];

		if (entry->d_type != DT_DIR || entry->d_name[0] == '.' ||
		    !strcmp(entry->d_name, "power") || !strncmp(entry->d_name, "hwmon", 5))
			continue;
		snprintf(dir, sizeof(dir), "%.30s/", entry->d_name);
		files_add(files, sim, dir);
	}
	closedir(stream);
}

TEST_F(all, every_file_is_documented)
{
	struct files files = { };

	ASSERT_EQ(0, file_read(DOCUMENT, document, sizeof(document)));
	sim_set(sim, "program-gpios", "1");
	sim_start(sim);
	add_private_files(&files);
	EXPECT_GT(files.count, 30U);

	for (const char *file; (file = files_next(&files));) {
		const char *access = documented_access(file);

		ASSERT_TRUE(access)
			TH_LOG("%s is not documented", file);
		if (file_mode(sim, file) & 0200)
			EXPECT_TRUE(memmem(access, strcspn(access, "\n"), "Write", 5))
				TH_LOG("%s is writable", file);
	}
}

TEST(every_documented_file_exists)
{
	struct sim *packs[ARRAY_SIZE(chips)];
	unsigned int count = 0;

	ASSERT_EQ(0, file_read(DOCUMENT, document, sizeof(document)));
	for (size_t i = 0; i < ARRAY_SIZE(chips); i++) {
		packs[i] = sim_new(chips[i].name);
		sim_start(packs[i]);
	}

	for (const char *line = document; (line = strstr(line, WHAT)); count++) {
		bool found = false;
		char file[64];

		line += strlen(WHAT);
		snprintf(file, sizeof(file), "%.*s", (int)strcspn(line, "\n"), line);
		for (size_t i = 0; i < ARRAY_SIZE(chips); i++)
			found |= psy_has(packs[i], file);
		EXPECT_TRUE(found)
			TH_LOG("no chip has %s", file);
	}
	EXPECT_GT(count, 50U);
}

TEST_HARNESS_MAIN
