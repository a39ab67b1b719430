#include "gsd/format.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#include "base/memory.h"
#include "base/text_file.h"

enum {
	/* Of the search for GSDML's root element; the last is GSDML's size limit. */
	FIRST_LOOK_SIZE = 16 << 10,
	LAST_LOOK_SIZE = 64 << 20,
};

enum clue {
	CLUE_NOT_GSDML,
	CLUE_GSDML,
	CLUE_NONE_YET,
};

static enum clue look_for_gsdml(const char *text)
{
	static const char profile[] = "ISO15745Profile", container[] = "Container";

	text += strspn(text, " \t\n");
	if (*text && *text != '<')
		return CLUE_NOT_GSDML;

	const char *root = strstr(text, profile);

	/* CANopen and POWERLINK wrap their profiles in a container. */
	if (root)
		return strncmp(root + strlen(profile), container, strlen(container)) == 0
			       ? CLUE_NOT_GSDML
			       : CLUE_GSDML;
	/* A satellite file, which holds one more language. */
	return strstr(text, "ExternalTextDocument") ? CLUE_GSDML : CLUE_NONE_YET;
}

bool gsd_file_is_gsdml(const char *path)
{
	enum clue clue = CLUE_NONE_YET;
	struct stat status;
	char *start = NULL;
	/* Looking into a pipe would use up its start. */
	FILE *file = stat(path, &status) == 0 && S_ISREG(status.st_mode) ? fopen(path, "re") : NULL;

	if (!file)
		return false;
	/* The root element may lie beyond comments of any length. */
	for (size_t size = FIRST_LOOK_SIZE, count = 0;
	     clue == CLUE_NONE_YET && size <= LAST_LOOK_SIZE && !feof(file); size *= 4) {
		start = must_realloc(start, size);
		count += fread(start + count, 1, size - count, file);

		struct text text = text_decode(start, count);

		clue = look_for_gsdml(text.bytes);
		free(text.bytes);
	}
	free(start);
	fclose(file);
	return clue == CLUE_GSDML;
}

const char *gsd_other_format(const char *text)
{
	if (strncmp(text, "PK\3\4", 4) == 0)
		return "it is a ZIP archive; unpack it first";
	if (strncmp(text, "<?xml", 5) == 0)
		return "it is XML; GSDML has the root element ISO15745Profile, and cannot come "
		       "from a pipe";
	return NULL;
}
