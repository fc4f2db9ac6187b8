/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The list of a supply's files. */
#ifndef SELFTESTS_LISTING_H
#define SELFTESTS_LISTING_H

#include <dirent.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>

#include "sim.h"

struct files {
	unsigned int count;
	unsigned int next;
	/* As psy_get() takes them: "capacity", "gauge/nac_uah" */
	char name[160][64];
};

/* Each name in turn, then NULL */
static inline const char *files_next(struct files *files)
{
	return files->next < files->count ? files->name[files->next++] : NULL;
}

/* Adds the regular files in @dir, which is empty or ends in a slash. */
static inline void files_add(struct files *files, struct sim *pack, const char *dir)
{
	DIR *stream = opendir(psy_path(pack, dir));
	const struct dirent *entry;

	if (!stream)
		abort();

	/* That one is the driver core's. */
	while ((entry = readdir(stream)))
		if (entry->d_type == DT_REG && strcmp(entry->d_name, "waiting_for_supplier"))
			snprintf(files->name[files->count++], sizeof(files->name[0]), "%.15s%.48s",
				 dir, entry->d_name);
	closedir(stream);
}

/* The properties, and the driver's four subdirectories. */
static inline void files_add_all(struct files *files, struct sim *pack)
{
	files_add(files, pack, "");
	files_add(files, pack, "coefficients/");
	files_add(files, pack, "fields/");
	files_add(files, pack, "gauge/");
	files_add(files, pack, "model/");
}

/* The permission bits; 0 if there is no such file. */
static inline int file_mode(struct sim *pack, const char *file)
{
	struct stat status;

	return stat(psy_path(pack, file), &status) ? 0 : status.st_mode & 07777;
}

#endif
