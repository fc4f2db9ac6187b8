/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Drawing with gnuplot: the caller writes a script, and the picture replaces a file. */
#ifndef BQ27FIT_PLOT_H
#define BQ27FIT_PLOT_H

#include <stdio.h>

/* Told apart with any kind of colour blindness. */
#define PLOT_BLUE	"lc rgb '#0072b2'"
#define PLOT_ORANGE	"lc rgb '#e69f00'"
#define PLOT_RED	"lc rgb '#d55e00'"
#define PLOT_GREY	"lc rgb '#999999'"
#define PLOT_BLACK	"lc rgb '#000000'"
#define PLOT_COLD_TO_WARM \
	"set palette defined (0 '#313695', 1 '#3d9bd1', 2 '#4dab6d', 3 '#e69f00', 4 '#c4281c')\n"

/* Starts the script for a picture of that many pixels. Returns NULL after a message. */
FILE *plot_begin(const char *path, int width, int height);

/* Writes the user's @text as a string that gnuplot will only print. */
void plot_quote(FILE *script, const char *text);

/* Sets an axis to cover @low to @high with a margin, even when they are equal. */
void plot_range(FILE *script, const char *axis, double low, double high);

#define PLOT_DASHES 5

/* The loads that have a dash pattern so far. Start from all zeros. */
struct plot_dashes {
	double ma[PLOT_DASHES];
	size_t count;
};

/*
 * Adds the data block $curve@number to a plot command, with a label: its colour is
 * the palette's for @celsius, and like loads are dashed alike.
 */
void plot_curve(FILE *script, size_t number, double ma, double celsius,
		struct plot_dashes *dashes);

/* Runs and closes @script. Returns 0, or -1 after a message. */
int plot_finish(FILE *script, const char *path);

#endif
