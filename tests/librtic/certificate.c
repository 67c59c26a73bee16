#include "tests/librtic/certificate.h"

#include <check.h>
#include <openssl/pem.h>
#include <openssl/x509v3.h>

#include "tests/support/files.h"

enum { DAY = 86400 };

struct certificate certificate_for(const char *names, int days)
{
    EVP_PKEY *key = EVP_EC_gen("P-256");
    X509 *x509 = X509_new();
    X509_set_version(x509, X509_VERSION_3);
    X509_NAME_add_entry_by_txt(X509_get_subject_name(x509), "O", MBSTRING_ASC, (const unsigned char *)"Test", -1, -1,
                               0);
    X509_set_issuer_name(x509, X509_get_subject_name(x509));
    X509_gmtime_adj(X509_getm_notBefore(x509), -10L * DAY);
    X509_gmtime_adj(X509_getm_notAfter(x509), (long)days * DAY);
    X509_set_pubkey(x509, key);
    X509_EXTENSION *extension = X509V3_EXT_conf_nid(NULL, NULL, NID_subject_alt_name, names);
    ck_assert(X509_add_ext(x509, extension, -1) && X509_sign(x509, key, EVP_sha256()));

    struct certificate made = {file_of(""), file_of("")};
    BIO *file = BIO_new_file(made.path, "w"), *key_file = BIO_new_file(made.key_path, "w");
    ck_assert(PEM_write_bio_X509(file, x509) && PEM_write_bio_PrivateKey(key_file, key, NULL, NULL, 0, NULL, NULL));
    BIO_free(file);
    BIO_free(key_file);
    X509_EXTENSION_free(extension);
    X509_free(x509);
    EVP_PKEY_free(key);
    return made;
}
