/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Messages on stderr, the version and exit statuses, in the GNU manner. */
#ifndef TOOLS_MESSAGE_H
#define TOOLS_MESSAGE_H

#include <stdio.h>

/* EXIT_FAILURE is a job that failed; this is a wrong call. */
#define EXIT_USAGE 2

#define MSG_PRINTF(fmt, first) __attribute__((__format__(__printf__, fmt, first)))

enum msg_level {
	MSG_ERROR,
	MSG_WARNING,
	MSG_NOTE,
};

/* Where in the user's input something stands. Either member may be empty. */
struct place {
	const char *file;
	unsigned int line;
};

void msg_init(const char *program);

/* Sends messages to @stream in place of stderr; NULL drops them. Returns where they went. */
FILE *msg_redirect(FILE *stream);

/*
 * Prints "PROGRAM: FILE:LINE: LEVEL: TEXT" and a newline. Control characters
 * are replaced, so the text may quote the user's input.
 */
MSG_PRINTF(3, 4)
void msg_at(enum msg_level level, const struct place *place, const char *fmt, ...);

#define msg_error(...) msg_at(MSG_ERROR, NULL, __VA_ARGS__)
#define msg_warning(...) msg_at(MSG_WARNING, NULL, __VA_ARGS__)
#define msg_note(...) msg_at(MSG_NOTE, NULL, __VA_ARGS__)

/* Points to --help, after getopt or msg_error() has said what is wrong. Returns EXIT_USAGE. */
int msg_try_help(void);

#define msg_usage(...) (msg_error(__VA_ARGS__), msg_try_help())

const char *msg_version(void);

/* The answer to --version, on stdout. */
void msg_print_version(void);

/* Returns @status, or EXIT_FAILURE and a message if stdout could not be written. */
int msg_finish(int status);

#endif
