/* The XML within a workbook, which a fuzzer would never reach through the ZIP's checksums. The
 * input is a row's cells, and also the shared strings and the styles. */
#include <stdint.h>
#include <string.h>
#include <zip.h>

#include "rows.h"

/* `parts` has a name, and the text before and after the input, in turn. */
static void read_workbook(const char *const *parts, const char *input)
{
    AUTO(strings_free) struct strings texts = {0};
    zip_source_t *bytes = zip_source_buffer_create(NULL, 0, 0, NULL);
    zip_t *zip = zip_open_from_source(bytes, ZIP_TRUNCATE, NULL);
    zip_source_keep(bytes);
    for (; *parts; parts += 3) {
        char *text = string_format("%s%s%s", parts[1], input, parts[2]);
        strings_add(&texts, text);
        zip_int64_t index =
            zip_file_add(zip, parts[0], zip_source_buffer(zip, text, strlen(text), 0), 0);
        zip_set_file_compression(zip, (zip_uint64_t)index, ZIP_CM_STORE, 0);
    }
    require(zip_close(zip) == 0 && zip_source_open(bytes) == 0);

    static char file[1 << 20];
    zip_int64_t size = zip_source_read(bytes, file, sizeof file);
    zip_source_close(bytes);
    zip_source_free(bytes);
    AUTO_CLOSE int fd = file_of(file, (size_t)size);
    read_rows(fd);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    static const char *const xlsx[] = {
        "xl/workbook.xml",
        "<workbook><sheet name='a'/>",
        "</workbook>",
        "xl/sharedStrings.xml",
        "<sst><si><t>index</t></si>",
        "</sst>",
        "xl/styles.xml",
        "<styleSheet><numFmts>",
        "</numFmts><cellXfs><xf/><xf numFmtId='14'/><xf numFmtId='164'/></cellXfs></styleSheet>",
        "xl/worksheets/sheet1.xml",
        "<worksheet><sheetData><row><c t='s'><v>0</v></c></row><row>",
        "</row></sheetData></worksheet>",
        NULL};
    static const char *const ods[] = {"content.xml",
                                      "<content><body><spreadsheet><table><table-row><table-cell><"
                                      "p>index</p></table-cell></table-row><table-row>",
                                      "</table-row></table></spreadsheet></body></content>", NULL};
    AUTO_FREE char *input = string_slice((const char *)data, size);
    read_workbook(xlsx, input);
    read_workbook(ods, input);
    return 0;
}
