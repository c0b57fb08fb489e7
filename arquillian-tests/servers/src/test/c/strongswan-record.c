/*
 * Sends one Accounting-Request to 127.0.0.1 with strongSwan's libradius, and succeeds if the library accepts the reply.
 * Usage: strongswan-record PORT SECRET
 *
 * Debian has no headers for the library, so these declarations name the leading methods of each of its objects.
 */
#include <stdbool.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

typedef struct { unsigned char *ptr; size_t len; } chunk_t;
typedef struct message { void *enumerators[2]; void (*add)(struct message *, int type, chunk_t value); } message_t;
typedef struct radius_socket { message_t *(*request)(struct radius_socket *, message_t *); } radius_socket_t;
typedef struct loader { void *add_static_features; bool (*load)(struct loader *, char *plugins); } loader_t;

bool library_init(char *settings, const char *namespace);
loader_t *plugin_loader_create(void);
message_t *radius_message_create(int code);
radius_socket_t *radius_socket_create(char *address, uint16_t auth_port, uint16_t acct_port, chunk_t secret,
        unsigned tries, double timeout, double base);

enum { ACCOUNTING_REQUEST = 4, ACCT_STATUS_TYPE = 40, ACCT_SESSION_ID = 44 };

int main(int count, char **arguments) {
    if (count != 3 || !library_init("", "test")) return 2;
    loader_t *plugins = plugin_loader_create();
    if (!plugins->load(plugins, "md5 hmac random")) return 2;

    chunk_t secret = {(unsigned char *) arguments[2], strlen(arguments[2])};
    radius_socket_t *server = radius_socket_create("127.0.0.1", 0, atoi(arguments[1]), secret, 2, 5, 1);
    if (!server) return 2;
    message_t *record = radius_message_create(ACCOUNTING_REQUEST);
    record->add(record, ACCT_STATUS_TYPE, (chunk_t) {(unsigned char[]) {0, 0, 0, 1}, 4});
    record->add(record, ACCT_SESSION_ID, (chunk_t) {(unsigned char *) "vpn", 3});
    return server->request(server, record) ? 0 : 1;
}
