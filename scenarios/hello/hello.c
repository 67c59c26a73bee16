/* hello ADDRESS NAME. Start two, in the folder that holds hello.xml: they greet each other, and leave. */
#include <err.h>
#include <rtic/rtic.h>
#include <stdio.h>
#include <string.h>

static void check(rtic_connection *rti, rtic_status status)
{
    if (status != RTIC_OK && status != RTIC_E_FEDERATION_EXECUTION_ALREADY_EXISTS)
        errx(1, "%s", rtic_error_text(rti));
}

static void on_greeting(const rtic_interaction *greeting, void *heard)
{
    if (!*(bool *)heard && greeting->value_count == 1)
        printf("Hello from %.*s\n", (int)greeting->values[0].value.size, (const char *)greeting->values[0].value.data);
    *(bool *)heard = true;
}

int main(int argc, char **argv)
{
    if (argc != 3)
        errx(1, "usage: hello HOST:PORT NAME");
    bool heard = false;
    rtic_interaction_class greeting;
    rtic_parameter_value sender = {.value = {argv[2], strlen(argv[2])}};
    rtic_callbacks callbacks = {.receive_interaction = on_greeting};
    rtic_fom_module fom = {.path = "hello.xml"};
    rtic_connection *rti = rtic_new();
    check(rti, rtic_set_callbacks(rti, &callbacks, &heard));
    check(rti, rtic_connect(rti, argv[1], NULL));
    check(rti, rtic_create_federation(rti, "Hello", &fom, 1, NULL));
    check(rti, rtic_join(rti, "Hello", argv[2], NULL));
    check(rti, rtic_get_interaction_class_handle(rti, "Greeting", &greeting));
    check(rti, rtic_get_parameter_handle(rti, greeting, "sender", &sender.parameter));
    check(rti, rtic_publish_interaction_class(rti, greeting));
    check(rti, rtic_subscribe_interaction_class(rti, greeting, NULL));
    check(rti, rtic_send_interaction(rti, greeting, &sender, 1, NULL));
    while (!heard)
        check(rti, rtic_tick(rti, RTIC_FOREVER));
    check(rti, rtic_send_interaction(rti, greeting, &sender, 1, NULL)); /* again, in case the other came late */
    check(rti, rtic_resign(rti, RTIC_RESIGN_NO_ACTION));
    rtic_destroy_federation(rti, "Hello"); /* refused unless this is the last to leave */
    rtic_free(rti);
}
