#include "scenarios/object-manager/records.h"

#include <math.h>

enum { OBJECT_BOUNDARY = sizeof(double) };

static void require(rtic_reader *reader, bool holds)
{
    if (!holds)
        reader->status = RTIC_E_COULD_NOT_DECODE;
}

static double read_finite(rtic_reader *reader, double least)
{
    double value = rtic_read_float64_be(reader);
    require(reader, isfinite(value) && value >= least);
    return value;
}

static void write_point(rtic_writer *writer, rtic_point point)
{
    rtic_write_float64_be(writer, point.x);
    rtic_write_float64_be(writer, point.y);
}

static void read_point(rtic_reader *reader, rtic_point *point)
{
    point->x = read_finite(reader, -INFINITY);
    point->y = read_finite(reader, -INFINITY);
}

void write_object(rtic_writer *writer, const struct static_object *object)
{
    write_point(writer, object->position);
    rtic_write_float64_be(writer, object->strength);
    rtic_write_int64_be(writer, object->version);
    rtic_write_unicode_string(writer, object->name);
    rtic_write_unicode_string(writer, object->kind);
}

void read_object(rtic_reader *reader, struct static_object *object)
{
    read_point(reader, &object->position);
    object->strength = read_finite(reader, 0);
    object->version = rtic_read_int64_be(reader);
    require(reader, rtic_read_unicode_string(reader, object->name, sizeof object->name) > 0);
    require(reader, rtic_read_unicode_string(reader, object->kind, sizeof object->kind) > 0);
}

void write_damage(rtic_writer *writer, const struct damage *damage)
{
    write_point(writer, damage->reach.center);
    rtic_write_float64_be(writer, damage->reach.radius);
    rtic_write_float64_be(writer, damage->amount);
    rtic_write_unicode_string(writer, damage->target);
}

void read_damage(rtic_reader *reader, struct damage *damage)
{
    read_point(reader, &damage->reach.center);
    damage->reach.radius = read_finite(reader, 0);
    damage->amount = read_finite(reader, 0);
    rtic_read_unicode_string(reader, damage->target, sizeof damage->target);
}

void write_request(rtic_writer *writer, const struct cell_request *request)
{
    rtic_write_uint32_be(writer, request->cell.column);
    rtic_write_uint32_be(writer, request->cell.row);
    rtic_write_uint32_be(writer, request->number);
}

void read_request(rtic_reader *reader, struct cell_request *request)
{
    request->cell.column = rtic_read_uint32_be(reader);
    request->cell.row = rtic_read_uint32_be(reader);
    request->number = rtic_read_uint32_be(reader);
}

void write_share(rtic_writer *writer, struct share share)
{
    rtic_write_uint32_be(writer, share.number);
    rtic_write_uint32_be(writer, share.count);
}

void read_share(rtic_reader *reader, struct share *share)
{
    share->number = rtic_read_uint32_be(reader);
    share->count = rtic_read_uint32_be(reader);
    require(reader, share->number >= 1 && share->number <= share->count && share->count <= MOST_MANAGERS);
}

void write_answer(rtic_writer *writer, const struct cell_answer *answer)
{
    write_request(writer, &answer->request);
    write_share(writer, answer->share);
    rtic_write_uint32_be(writer, answer->total);
    rtic_write_array_count(writer, answer->object_count, OBJECT_BOUNDARY);
}

void read_answer(rtic_reader *reader, struct cell_answer *answer)
{
    read_request(reader, &answer->request);
    read_share(reader, &answer->share);
    answer->total = rtic_read_uint32_be(reader);
    answer->object_count = (uint32_t)rtic_read_array_count(reader, OBJECT_BOUNDARY);
    require(reader, answer->object_count <= answer->total);
}
