// SPDX-License-Identifier: GPL-2.0-or-later
#include <errno.h>
#include <spawn.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

#include "tools/bq27fit/base/utf8.h"
#include "tools/common/atomic_file.h"
#include "tools/common/message.h"
#include "plot.h"
#include "print.h"

FILE *plot_begin(const char *path, int width, int height)
{
	bool png = !strcasecmp(strrchr(path, '.'), ".png");
	FILE *script = tmpfile();

	if (!script) {
		msg_error("cannot make a temporary file: %s", strerror(errno));
		return NULL;
	}
	fprintf(script,
		"set encoding utf8\n"
		"set terminal %s size %d,%d noenhanced font 'sans,%d' background rgb 'white'\n"
		"set grid lt 1 lc rgb '#e8e8e8'\n"
		"set border 3 lc rgb '#555555'\n"
		"set tics nomirror out scale 0.5\n"
		"set format '%%.10g'\n"
		"set xlabel offset 0,0.4\n"
		"set key samplen 2 reverse Left\n",
		png ? "pngcairo" : "svg", width, height, png ? 10 : 13);
	return script;
}

/* Within single quotes gnuplot expands neither escapes, macros nor commands. */
void plot_quote(FILE *script, const char *text)
{
	char *valid = valid_utf8(text, false);

	fputc('\'', script);
	for (const char *c = valid; *c; c++) {
		if (*c == '\'')
			fputs("\u2019", script);
		else
			fputc(*c, script);
	}
	fputc('\'', script);
	free(valid);
}

void plot_range(FILE *script, const char *axis, double low, double high)
{
	double margin = fmax((high - low) / 20, fmax(fabs(high) / 100, 0.001));

	fprintf(script, "set %srange [%.9g:%.9g]\n", axis, low - margin, high + margin);
}

void plot_curve(FILE *script, size_t number, double ma, double celsius,
		struct plot_dashes *dashes)
{
	size_t dash = 0;

	while (dash < dashes->count && fabs(ma - dashes->ma[dash]) > 0.15 * ma)
		dash++;
	if (dash == PLOT_DASHES)
		dash = number % PLOT_DASHES;
	else if (dash == dashes->count)
		dashes->ma[dashes->count++] = ma;
	fprintf(script, "$curve%zu u 1:2 w l lw 1.3 dt %zu lc palette cb %g t '%.0f °C, %s mA', ",
		number, dash + 1, celsius, round(celsius) + 0.0, decimal_to(ma, 3).s);
}

static int run_gnuplot(FILE *script, FILE *picture)
{
	char name[] = "gnuplot", defaults[] = "--default-settings";
	char *const argv[] = { name, defaults, NULL };
	posix_spawn_file_actions_t actions;
	int error, status;
	pid_t pid;

	posix_spawn_file_actions_init(&actions);
	posix_spawn_file_actions_adddup2(&actions, fileno(script), STDIN_FILENO);
	posix_spawn_file_actions_adddup2(&actions, fileno(picture), STDOUT_FILENO);
	error = posix_spawnp(&pid, name, &actions, NULL, argv, environ);
	posix_spawn_file_actions_destroy(&actions);

	if (error)
		msg_error("--plot needs gnuplot (on Debian: gnuplot-nox): %s", strerror(error));
	else if (waitpid(pid, &status, 0) < 0 || status)
		msg_error("gnuplot could not draw the plot");
	else
		return 0;
	return -1;
}

/* gnuplot does not notice a full disk, so the picture comes back through this program. */
static int save(FILE *picture, const char *path)
{
	struct atomic_file file;
	char chunk[4096];
	size_t count;

	if (atomic_file_open(&file, path))
		return -1;
	rewind(picture);
	while ((count = fread(chunk, 1, sizeof(chunk), picture)))
		fwrite(chunk, 1, count, file.stream);
	return atomic_file_commit(&file);
}

int plot_finish(FILE *script, const char *path)
{
	FILE *picture = tmpfile();
	int ret = -1;

	if (!picture || fflush(script) || ferror(script) || fseek(script, 0, SEEK_SET))
		msg_error("cannot write a temporary file: %s", strerror(errno));
	else if (!run_gnuplot(script, picture))
		ret = save(picture, path);
	if (picture)
		fclose(picture);
	fclose(script);
	return ret;
}
