/* The vectors that the capture shows for an MS, by which its response to a challenge can be checked (4.7.7.3). */
#pragma once

#include "facts/event.h"
#include "spec/core_network.h"

typedef struct {
    challenges_t known; /* the latest replace the oldest */
    challenge_t open;   /* all zeros if its vector is not known */
} expectation_t;

void expectation_take_vectors(expectation_t *expectation, const challenges_t *vectors);
void expectation_take_challenge(expectation_t *expectation, uint32_t rand);
response_t expectation_check(const expectation_t *expectation, uint32_t response);
