/* PLACEHOLDER */
#include "shim.h"
