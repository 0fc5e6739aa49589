/* The two entries of the Conversation Filter menu. */
#pragma once

void filters_register(void);
