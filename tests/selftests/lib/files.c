// SPDX-License-Identifier: GPL-2.0-or-later
/* Files, commands and time. */
#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

#include "internal.h"

#define NUM_RESULTS	17

void lib_die(const char *fmt, ...)
{
	va_list args;

	va_start(args, fmt);
	fflush(stdout);
	fputs("# ", stderr);
	vfprintf(stderr, fmt, args);
	fputc('\n', stderr);
	va_end(args);
	abort();
}

char *lib_result(void)
{
	static __thread char results[NUM_RESULTS][LIB_TEXT_SIZE];
	static __thread unsigned int next;

	return results[next++ % NUM_RESULTS];
}

int file_read(const char *path, char *buf, size_t size)
{
	int fd = open(path, O_RDONLY | O_CLOEXEC), ret = 0;
	size_t length = 0;
	ssize_t got = 0;

	buf[0] = '\0';
	if (fd < 0)
		return -errno;
	while (length < size - 1 && (got = read(fd, buf + length, size - 1 - length)) > 0)
		length += got;
	if (got < 0)
		ret = -errno;
	close(fd);
	if (length && buf[length - 1] == '\n')
		length--;
	buf[length] = '\0';
	return ret;
}

const char *lib_read(const char *path)
{
	char *text = lib_result();
	int ret = file_read(path, text, LIB_TEXT_SIZE);

	if (ret)
		lib_die("cannot read %s: %s", path, strerror(-ret));
	return text;
}

int lib_parse(const char *text, int64_t *value)
{
	char *end;

	errno = 0;
	*value = strtoll(text, &end, strncmp(text, "0x", 2) ? 10 : 16);
	return errno || end == text || *end ? -EBADMSG : 0;
}

/* The text goes as it is, in one write. No text is a newline, as from echo. */
int lib_vwrite(const char *path, const char *fmt, va_list args)
{
	int fd, length, ret = 0;
	ssize_t written;
	char *text;

	length = vasprintf(&text, fmt, args);
	if (length < 0)
		return -ENOMEM;
	fd = open(path, O_WRONLY | O_TRUNC | O_CLOEXEC |
		  (strncmp(path, "/sys/", 5) ? O_CREAT : 0), 0644);
	written = fd < 0 ? -1 : write(fd, length ? text : "\n", length ?: 1);
	if (written < 0)
		ret = -errno;
	else if (written < length)
		ret = -EMSGSIZE;
	if (fd >= 0)
		close(fd);
	free(text);
	return ret;
}

int file_write(const char *path, const char *fmt, ...)
{
	va_list args;
	int ret;

	va_start(args, fmt);
	ret = lib_vwrite(path, fmt, args);
	va_end(args);
	return ret;
}

int run_command(char *out, size_t size, const char *fmt, ...)
{
	size_t length = 0;
	char *command;
	va_list args;
	FILE *pipe;
	int c, status;

	va_start(args, fmt);
	status = vasprintf(&command, fmt, args);
	va_end(args);
	pipe = status < 0 ? NULL : popen(command, "re");
	if (!pipe)
		lib_die("cannot run %s: %m", fmt);
	free(command);

	while ((c = getc(pipe)) != EOF)
		if (out && length < size - 1)
			out[length++] = c;
	if (length && out[length - 1] == '\n')
		length--;
	if (out)
		out[length] = '\0';
	status = pclose(pipe);
	return WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status);
}

int64_t now_ms(void)
{
	struct timespec now;

	clock_gettime(CLOCK_BOOTTIME, &now);
	return (int64_t)now.tv_sec * 1000 + now.tv_nsec / 1000000;
}

void sleep_ms(int64_t ms)
{
	struct timespec left = { .tv_sec = ms / 1000, .tv_nsec = ms % 1000 * 1000000 };

	while (nanosleep(&left, &left) && errno == EINTR)
		;
}
