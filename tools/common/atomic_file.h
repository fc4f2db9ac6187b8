/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Replacing a file so that a crash or a full disk leaves the old one or the new one. */
#ifndef TOOLS_ATOMIC_FILE_H
#define TOOLS_ATOMIC_FILE_H

#include <stdio.h>

struct atomic_file {
	FILE *stream;
	const char *name;	/* as the user gave it */
	char *target;		/* with symbolic links followed */
	char *temporary;	/* NULL when writing straight through */
};

/*
 * Opens @file->stream, whose content replaces @path on commit. The old file's
 * mode and owner carry over. "-" is stdout; it, devices and pipes are written
 * directly. Open and commit return 0, or -1 after a message.
 */
int atomic_file_open(struct atomic_file *file, const char *path);

/* Each of these ends the use of @file. Commit also notices earlier write errors. */
int atomic_file_commit(struct atomic_file *file);
void atomic_file_discard(struct atomic_file *file);

#endif
