#include "track/state/challenges.h"

void expectation_take_vectors(expectation_t *expectation, const challenges_t *vectors)
{
    for (unsigned i = 0; i < vectors->count; i++)
        expectation->known.all[expectation->known.count++ % MOST_VECTORS] = vectors->all[i];
}

void expectation_take_challenge(expectation_t *expectation, uint32_t rand)
{
    const challenges_t *known = &expectation->known;
    expectation->open = (challenge_t){0};
    for (unsigned age = MIN(known->count, MOST_VECTORS); rand && age > 0; age--)
        if (known->all[(known->count - age) % MOST_VECTORS].rand == rand)
            expectation->open = known->all[(known->count - age) % MOST_VECTORS];
}

response_t expectation_check(const expectation_t *expectation, uint32_t response)
{
    if (!response || !expectation->open.sres)
        return RESPONSE_UNCHECKED;
    return response == expectation->open.sres || response == expectation->open.xres ? RESPONSE_RIGHT : RESPONSE_WRONG;
}
