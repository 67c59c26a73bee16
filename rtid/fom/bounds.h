/* What keeps FOM modules from exhausting rtid's memory or time. All are far above the largest published models. */
#ifndef RTID_FOM_BOUNDS_H
#define RTID_FOM_BOUNDS_H

enum {
    /* The modules of one merge, together. */
    FOM_MOST_MODULES = 1024,
    FOM_MOST_MEBIBYTES = 32,  /* unzipped, by default */
    FOM_MOST_ITEMS = 1000000, /* tags, their attributes, listed dimensions, and the words of FED files */

    /* One XML document. */
    FOM_MOST_XML_ATTRIBUTES = 256,          /* of one element */
    FOM_MOST_XML_NAMESPACES = 256,          /* in scope at once */
    FOM_MOST_XML_NAMES = 10000,             /* different ones, of elements, attributes and the like */
    FOM_MOST_XML_DEPTH = 64,                /* by default */
    FOM_DEEPEST_SETTING = 250,              /* libxml2 stops at 256 */
    FOM_MOST_XML_COMPLAINT_BYTES = 1 << 22, /* in what libxml2 says of faults that are tolerated */

    /* One file of another kind. */
    FOM_FED_DEPTH_MARGIN = 4,  /* below the depth of XML, so that the model can be written as that */
    FOM_MOST_ZIP_RECORDS = 64, /* in the directory of one archive */

    /* One declaration. */
    FOM_LONGEST_NAME = 256,
    FOM_LONGEST_CLASS_NAME = 1024, /* in full */
    FOM_MOST_LISTED_DIMENSIONS = 64,

    /* The merged model. */
    FOM_MOST_KEPT_MODULES = 4096,
    FOM_MOST_KEPT_MEBIBYTES = 128,
    FOM_MOST_CLASSES = 16384,     /* of each kind */
    FOM_MOST_MEMBERS = 65536,     /* of each kind */
    FOM_MOST_TABLE_ROWS = 1024,   /* dimensions, transportations and update rates, each */
    FOM_MOST_INHERITED = 2000000, /* members, dimensions and directed interactions, in every class that has them */
};

#endif
