#include "proto/datagram.h"

enum { TOKEN_AT = 1, NUMBER_AT = TOKEN_AT + TOKEN_SIZE };

/* A path counts as silent when two such runs in a row are lost entirely, which chance does not bring about. */
enum { DATAGRAMS_PER_SOUNDING = 8, NANOSECONDS_PER_SOUNDING = 500000000 };

bool tokens_match(const struct token *a, const struct token *b)
{
    return ((load_u64(a->bytes) ^ load_u64(b->bytes)) |
            (load_u64(a->bytes + sizeof(uint64_t)) ^ load_u64(b->bytes + sizeof(uint64_t)))) == 0;
}

bool record_take(byte_span *rest, struct record *record)
{
    return varint_take(rest, &record->stamp) && varint_take(rest, &record->needs) &&
           record->needs <= frames_before(record->stamp) && field_take(rest, &record->number, &record->arguments);
}

uint8_t *record_begin(uint8_t *at, const struct record *record)
{
    at = varint_write(varint_write(at, record->stamp), record->needs);
    return field_begin(at, record->number, record->arguments.len);
}

bool datagram_read(byte_span bytes, struct datagram *datagram)
{
    if (bytes.len < DATAGRAM_HEADER_SIZE || bytes.len > LARGEST_DATAGRAM)
        return false;
    datagram->kind = bytes.data[0];
    memcpy(datagram->token.bytes, bytes.data + TOKEN_AT, TOKEN_SIZE);
    datagram->number = load_u64(bytes.data + NUMBER_AT);
    datagram->records = span_after(bytes, DATAGRAM_HEADER_SIZE);
    struct record record;
    for (byte_span rest = datagram->records; rest.len > 0;)
        if (!record_take(&rest, &record))
            return false;
    return true;
}

void datagram_write_header(uint8_t at[DATAGRAM_HEADER_SIZE], enum datagram_kind kind, const struct token *token,
                           uint64_t number)
{
    at[0] = (uint8_t)kind;
    memcpy(at + TOKEN_AT, token->bytes, TOKEN_SIZE);
    store_u64(at + NUMBER_AT, number);
}

static uint64_t next_stamp(const struct packer *packer, uint64_t frames)
{
    return (packer->last_stamp > frame_stamp(frames) ? packer->last_stamp : frame_stamp(frames)) + 1;
}

/* When the stamps after a frame run out, the message that is turned away becomes the next frame. */
bool packer_accepts(const struct packer *packer, uint64_t frames, uint32_t number, size_t size)
{
    return field_size(number, size) <= LARGEST_DATAGRAM_ENVELOPE && frames_before(next_stamp(packer, frames)) == frames;
}

bool packer_has_room(const struct packer *packer, uint32_t number, size_t size)
{
    return packer->size + field_size(number, size) <= LARGEST_DATAGRAM_ENVELOPE;
}

uint64_t packer_stamp(struct packer *packer, uint64_t frames)
{
    return packer->last_stamp = next_stamp(packer, frames);
}

uint8_t *packer_add(struct packer *packer, uint64_t frames, struct record record)
{
    record.stamp = packer_stamp(packer, frames);
    uint8_t *records = packer->bytes + DATAGRAM_HEADER_SIZE, *arguments = record_begin(records + packer->size, &record);
    packer->size = (size_t)(arguments - records) + record.arguments.len;
    return arguments;
}

byte_span packer_finish(struct packer *packer, enum datagram_kind kind, const struct token *token)
{
    byte_span datagram = span_of(packer->bytes, DATAGRAM_HEADER_SIZE + packer->size);
    datagram_write_header(packer->bytes, kind, token, ++packer->last_number);
    packer->size = 0;
    return datagram;
}

bool packer_should_sound(struct packer *packer, uint64_t now)
{
    if (packer->sounded_at == 0)
        packer->sounded_at = now;
    if (packer->last_number - packer->sounded_number < DATAGRAMS_PER_SOUNDING ||
        now - packer->sounded_at < NANOSECONDS_PER_SOUNDING)
        return false;
    packer->sounded_number = packer->last_number;
    packer->sounded_at = now;
    return true;
}
