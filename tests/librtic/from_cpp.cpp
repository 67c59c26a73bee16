// The headers are valid C++, and the shared library links from it.
#include <cstring>

#include <rtic/rtic.h>

int main()
{
    rtic_connection *rti = rtic_new();
    rtic_callbacks callbacks{};
    callbacks.time_advance_grant = [](const rtic_grant *, void *) {};
    rtic_send_options options{};
    options.time = rtic_integer_time(1);
    bool right = rtic_set_callbacks(rti, &callbacks, nullptr) == RTIC_OK &&
                 rtic_delete_object(rti, rtic_object{1}, &options) == RTIC_E_NOT_CONNECTED &&
                 std::strstr(rtic_error_text(rti), "NotConnected") != nullptr;
    rtic_free(rti);
    return right ? 0 : 1;
}
