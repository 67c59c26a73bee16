#include "tests/librtic/world.h"

struct daemon rtid;
struct actor alice, bob;

rtic_object_class tank;
rtic_attribute position, fuel;
rtic_interaction_class fire;
rtic_parameter target;
rtic_dimension x;

static void connect_actor(struct actor *actor)
{
    *actor = (struct actor){.rti = rtic_new()};
    OK(rtic_set_callbacks, actor->rti, &transcribe, &actor->heard);
    OK(rtic_connect, actor->rti, rtid.address, NULL);
}

void world_start_with(const rtic_create_options *options)
{
    rtid = daemon_start(NULL);
    connect_actor(&alice);
    connect_actor(&bob);
    OK(rtic_create_federation, alice.rti, "World", WORLD_FOM, 1, options);
    OK(rtic_join, alice.rti, "World", "alice", &(rtic_join_options){.federate_type = "sender"});
    OK(rtic_join, bob.rti, "World", "bob", NULL);
    world_look_up_handles();
}

void world_look_up_handles(void)
{
    OK(rtic_get_object_class_handle, alice.rti, "Tank", &tank);
    OK(rtic_get_attribute_handle, alice.rti, tank, "position", &position);
    OK(rtic_get_attribute_handle, alice.rti, tank, "fuel", &fuel);
    OK(rtic_get_interaction_class_handle, alice.rti, "Fire", &fire);
    OK(rtic_get_parameter_handle, alice.rti, fire, "target", &target);
    OK(rtic_get_dimension_handle, alice.rti, "x", &x);
}

void world_start(void)
{
    world_start_with(NULL);
}

void world_stop(void)
{
    rtic_free(alice.rti);
    rtic_free(bob.rti);
    alice.rti = bob.rti = NULL;
    daemon_stop(&rtid);
}

void settle(void)
{
    for (int round = 0; round < 2; round++) {
        if (alice.rti)
            catch_up(alice.rti);
        if (bob.rti)
            catch_up(bob.rti);
    }
}

void declare_interests(void)
{
    OK(rtic_publish_attributes, alice.rti, tank, (rtic_attribute[]){position, fuel}, 2);
    OK(rtic_publish_interaction_class, alice.rti, fire);
    OK(rtic_subscribe_attributes, bob.rti, tank, &position, 1, NULL);
    OK(rtic_subscribe_interaction_class, bob.rti, fire, NULL);
}

rtic_object share_tank(void)
{
    rtic_object object;
    declare_interests();
    OK(rtic_register_object, alice.rti, tank, NULL, &object);
    HEARD(bob, "discover %u as %u;", object.id, tank.id);
    return object;
}

void enable_time(void)
{
    const char *zero = rtic_joined_time_type(alice.rti) == RTIC_INTEGER64_TIME ? "0" : "0.0";
    OK(rtic_enable_time_regulation, alice.rti, rtic_integer_time(1));
    OK(rtic_enable_time_constrained, bob.rti);
    HEARD(alice, "regulating %s;", zero);
    HEARD(bob, "constrained %s;", zero);
}

void report(rtic_object object, const char *text, const rtic_send_options *options)
{
    OK(rtic_update_attribute_values, alice.rti, object, &(rtic_attribute_value){position, {text, strlen(text)}}, 1,
       options);
}

void shoot(const char *text, const rtic_send_options *options)
{
    OK(rtic_send_interaction, alice.rti, fire, &(rtic_parameter_value){target, {text, strlen(text)}}, 1, options);
}

void move(const struct actor *actor, rtic_region region, uint32_t lower, rtic_time time)
{
    set_range(actor->rti, region, (rtic_range){x, lower, lower + 10}, time);
}
