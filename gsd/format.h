/* Recognises files that are given in place of a GSD. */
#pragma once

#include "base/util.h"

/* Whether the start of a file shows it to be GSDML, PROFINET's kind of description. */
bool gsd_file_is_gsdml(const char *path);
/* If the text is of a known other format, what to do about that; else NULL. */
const char *gsd_other_format(const char *text);
