// SPDX-License-Identifier: GPL-2.0-or-later
#include <errno.h>
#include <fcntl.h>
#include <libgen.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "atomic_file.h"
#include "message.h"

static int fail(struct atomic_file *file)
{
	msg_error("cannot write %s: %s", file->name, strerror(errno ? errno : EIO));
	atomic_file_discard(file);
	return -1;
}

static int copy_permissions(int fd, const struct stat *old)
{
	mode_t mask;

	if (old) {
		/* Only root may give a file away; anyone else becomes its owner. */
		if (fchown(fd, old->st_uid, old->st_gid) && errno != EPERM && errno != EINVAL)
			return -1;
		return fchmod(fd, old->st_mode & 0777);
	}
	mask = umask(0);
	umask(mask);
	return fchmod(fd, 0666 & ~mask);
}

static int open_temporary(struct atomic_file *file, const struct stat *old)
{
	char *name;
	int fd;

	file->target = old ? realpath(file->name, NULL) : strdup(file->name);
	if (!file->target || asprintf(&name, "%s.XXXXXX", file->target) < 0)
		return fail(file);

	fd = mkstemp(name);
	if (fd < 0) {
		free(name);
		return fail(file);
	}
	file->temporary = name;
	file->stream = fdopen(fd, "w");
	if (!file->stream) {
		close(fd);
		return fail(file);
	}
	/* FAT, the usual boot partition, has no permissions to set. */
	if (copy_permissions(fd, old) && errno != EPERM && errno != EOPNOTSUPP)
		return fail(file);
	return 0;
}

int atomic_file_open(struct atomic_file *file, const char *path)
{
	struct stat old;

	*file = (struct atomic_file){ .name = path };
	if (!strcmp(path, "-")) {
		file->stream = stdout;
		return 0;
	}
	if (stat(path, &old))
		return errno == ENOENT ? open_temporary(file, NULL) : fail(file);
	if (S_ISREG(old.st_mode))
		return access(path, W_OK) ? fail(file) : open_temporary(file, &old);

	file->stream = fopen(path, "w");
	return file->stream ? 0 : fail(file);
}

/* The rename outlasts a power cut only once its directory is on the disk. */
static void sync_directory_of(char *path)
{
	int fd = open(dirname(path), O_RDONLY | O_DIRECTORY);

	if (fd >= 0) {
		fsync(fd);
		close(fd);
	}
}

int atomic_file_commit(struct atomic_file *file)
{
	errno = 0;
	if (fflush(file->stream) || ferror(file->stream))
		return fail(file);

	if (file->temporary) {
		if (fsync(fileno(file->stream)) || rename(file->temporary, file->target))
			return fail(file);
		free(file->temporary);
		file->temporary = NULL;
		sync_directory_of(file->target);
	}
	atomic_file_discard(file);
	return 0;
}

void atomic_file_discard(struct atomic_file *file)
{
	if (file->stream && file->stream != stdout)
		fclose(file->stream);
	if (file->temporary)
		unlink(file->temporary);
	free(file->temporary);
	free(file->target);
	*file = (struct atomic_file){ .name = file->name };
}
