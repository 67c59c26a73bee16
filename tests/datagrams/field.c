#include "tests/datagrams/field.h"

#include "proto/datagram.h"

struct daemon rtid;
struct player sender, receiver;
rtic_object_class drone_class;
rtic_attribute position, heading, status;
rtic_interaction_class beep;
rtic_parameter pitch;
rtic_object drone;

static void connect_player(struct player *player, const struct arrangement *arrangement)
{
    *player = (struct player){.rti = rtic_new()};
    rtic_connect_options options = {.no_datagrams = arrangement->no_datagrams};
    char address[DAEMON_ADDRESS_SIZE];
    snprintf(address, sizeof address, "%s%s", arrangement->host ? arrangement->host : "",
             arrangement->host ? strrchr(rtid.address, ':') : rtid.address);
    if (arrangement->relayed) {
        player->relay = relay_start(rtid.address, 2 * arrangement->seed + (player == &sender));
        relay_treat(player->relay, TO_RTID, arrangement->treatment);
        relay_treat(player->relay, FROM_RTID, arrangement->treatment);
        options.datagram_address = relay_datagram_address(player->relay);
    }
    OK(rtic_set_callbacks, player->rti, &transcribe, &player->heard);
    OK(rtic_connect, player->rti, player->relay ? relay_stream_address(player->relay) : address, &options);
}

void field_join(struct arrangement arrangement)
{
    rtid = daemon_start(arrangement.flags);
    connect_player(&sender, &arrangement);
    connect_player(&receiver, &arrangement);
    OK(rtic_create_federation, sender.rti, "Field", &(rtic_fom_module){.path = FIELD_PATH}, 1,
       &(rtic_create_options){.settings = arrangement.setting, .setting_count = arrangement.setting != NULL});
    OK(rtic_join, sender.rti, "Field", "sender", NULL);
    OK(rtic_join, receiver.rti, "Field", "receiver", NULL);
    OK(rtic_get_object_class_handle, sender.rti, "Drone", &drone_class);
    OK(rtic_get_attribute_handle, sender.rti, drone_class, "position", &position);
    OK(rtic_get_attribute_handle, sender.rti, drone_class, "heading", &heading);
    OK(rtic_get_attribute_handle, sender.rti, drone_class, "status", &status);
    OK(rtic_get_interaction_class_handle, sender.rti, "Beep", &beep);
    OK(rtic_get_parameter_handle, sender.rti, beep, "pitch", &pitch);
}

void field_declare(void)
{
    OK(rtic_publish_attributes, sender.rti, drone_class, (rtic_attribute[]){position, heading, status}, 3);
    OK(rtic_publish_interaction_class, sender.rti, beep);
    OK(rtic_subscribe_attributes, receiver.rti, drone_class, (rtic_attribute[]){position, heading, status}, 3, NULL);
    OK(rtic_subscribe_interaction_class, receiver.rti, beep, NULL);
    OK(rtic_register_object, sender.rti, drone_class, NULL, &drone);
    HEARD(receiver, "discover %u as %u;", drone.id, drone_class.id);
    sender.heard.text[0] = '\0';
}

void await_path(struct player *player)
{
    await_datagram_path(player->rti);
    catch_up(player->rti);
}

void field_open(struct arrangement arrangement)
{
    field_join(arrangement);
    field_declare();
    await_path(&sender);
    await_path(&receiver);
}

static void dismiss(struct player *player)
{
    rtic_free(player->rti);
    if (player->relay)
        relay_stop(player->relay);
    *player = (struct player){0};
}

void field_stop(void)
{
    dismiss(&sender);
    dismiss(&receiver);
    daemon_stop(&rtid);
}

void settle(void)
{
    catch_up(sender.rti);
    catch_up(receiver.rti);
}

void await_news(struct player *player)
{
    while (player->heard.text[0] == '\0')
        OK(rtic_tick, player->rti, RTIC_FOREVER);
}

static void set_with(rtic_attribute attribute, const char *text, const rtic_send_options *options)
{
    OK(rtic_update_attribute_values, sender.rti, drone, &(rtic_attribute_value){attribute, {text, strlen(text)}}, 1,
       options);
}

void set(rtic_attribute attribute, const char *text)
{
    set_with(attribute, text, NULL);
}

void set_by_stream(rtic_attribute attribute, const char *text)
{
    static const char padding[LARGEST_DATAGRAM];
    set_with(attribute, text, &(rtic_send_options){.tag = {padding, sizeof padding}});
}

void send_beep(const char *text)
{
    OK(rtic_send_interaction, sender.rti, beep, &(rtic_parameter_value){pitch, {text, strlen(text)}}, 1, NULL);
}

uint64_t dropped_on(enum direction direction, const char *counter_name)
{
    return read_counter(receiver.rti, direction == TO_RTID ? counter_name + strlen("own_") : counter_name);
}
