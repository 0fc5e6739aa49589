#include "facts/core_hosts.h"

#include "base/lasting.h"

/* An address with a smaller share of one of an SGSN's legs has only been mistaken for its own. */
#define LEAST_SHARE 16
#define MOST_USERS 256

typedef struct {
    uint32_t on_leg[NODE_COUNT];
} uses_t;

typedef struct {
    uses_t uses; /* of any address */
    uint32_t gn_host, gn_uses;
} sgsn_t;

typedef struct {
    const char *sgsn;
    const uses_t *in_all;
    uses_t here;
} user_t;

static wmem_map_t *sgsns, *users_by_host;

void core_hosts_start(void)
{
    sgsns = wmem_map_new(lasting_scope(), g_direct_hash, g_direct_equal);
    users_by_host = wmem_map_new(lasting_scope(), g_direct_hash, g_direct_equal);
}

static user_t *user_at(uint32_t host, unsigned index)
{
    wmem_array_t *users = wmem_map_lookup(users_by_host, GUINT_TO_POINTER(host));
    return users && index < wmem_array_get_count(users) ? wmem_array_index(users, index) : NULL;
}

static user_t *find_user(uint32_t host, const char *sgsn)
{
    user_t *user = user_at(host, 0);
    for (unsigned i = 1; user && user->sgsn != sgsn; i++)
        user = user_at(host, i);
    return user;
}

static user_t *add_user(uint32_t host, user_t user)
{
    wmem_array_t *users = wmem_map_lookup(users_by_host, GUINT_TO_POINTER(host));
    if (!users)
        wmem_map_insert(users_by_host, GUINT_TO_POINTER(host), users = wmem_array_new(lasting_scope(), sizeof user));
    if (wmem_array_get_count(users) < MOST_USERS)
        wmem_array_append_one(users, user);
    return find_user(host, user.sgsn);
}

void core_hosts_take(const char *sgsn, node_t leg, uint32_t host)
{
    if (!sgsn)
        return;
    sgsn_t *known = wmem_map_lookup(sgsns, sgsn);
    if (!known)
        wmem_map_insert(sgsns, sgsn, known = wmem_new0(lasting_scope(), sgsn_t));
    known->uses.on_leg[leg]++;
    user_t *user = find_user(host, sgsn);
    user = user ? user : add_user(host, (user_t){.sgsn = sgsn, .in_all = &known->uses});
    if (user && ++user->here.on_leg[leg] > known->gn_uses && leg == NODE_OLD_SGSN) {
        known->gn_host = host;
        known->gn_uses = user->here.on_leg[leg];
    }
}

static bool uses_for(const user_t *user, node_t leg)
{
    return user && user->here.on_leg[leg] > 0 && user->here.on_leg[leg] >= user->in_all->on_leg[leg] / LEAST_SHARE;
}

static bool owns(const user_t *user)
{
    for (node_t leg = FIRST_LEG; leg < NODE_COUNT; leg++)
        if (uses_for(user, leg))
            return true;
    return false;
}

bool host_is_used_for(uint32_t host, const char *sgsn, node_t leg)
{
    return uses_for(find_user(host, sgsn), leg);
}

const char *host_owner_at(uint32_t host, unsigned index)
{
    for (unsigned i = 0; user_at(host, i); i++)
        if (owns(user_at(host, i)) && index-- == 0)
            return user_at(host, i)->sgsn;
    return NULL;
}

bool host_may_be_of(uint32_t host, const char *sgsn)
{
    return owns(find_user(host, sgsn)) || !host_owner_at(host, 0);
}

bool host_is_foreign(uint32_t host, const char *sgsn, node_t leg)
{
    const sgsn_t *known = wmem_map_lookup(sgsns, sgsn);
    return known && known->uses.on_leg[leg] >= LEAST_SHARE && !host_may_be_of(host, sgsn);
}

uint32_t sgsn_gn_host(const char *sgsn)
{
    const sgsn_t *known = wmem_map_lookup(sgsns, sgsn);
    return known ? known->gn_host : 0;
}
