#include "workbooks.h"

#include <string.h>

#include "harness.h"

const char *put_xlsx(const char *path, const char *properties, const char *strings,
                     const char *const *sheets)
{
    const char *parts[32] = {
        "xl/sharedStrings.xml", TEXT("<sst>%s</sst>", strings), "xl/styles.xml",
        "<styleSheet><numFmts><numFmt numFmtId='164' formatCode='[$-407]mmmm\\ yyyy;@'/>"
        "<numFmt numFmtId='165' formatCode='0000'/><numFmt numFmtId='166' "
        "formatCode='yyyy'/></numFmts><cellStyleXfs><xf "
        "numFmtId='14'/></cellStyleXfs><cellXfs>"
        "<xf numFmtId='0'/><xf numFmtId='14'/><xf numFmtId='164'/><xf "
        "numFmtId='165'/><xf numFmtId='166'/></cellXfs></styleSheet>"};
    size_t count = 4;
    const char *list = "";
    const char *links = "";
    for (int n = 1; *sheets; sheets += 2, n++) {
        list = TEXT("%s<sheet name='%s' r:id='r%d'/>", list, sheets[0], n);
        links =
            TEXT("%s<Relationship Id='r%d' Type='t/worksheet' Target='tab%d.xml'/>", links, n, n);
        parts[count++] = TEXT("xl/tab%d.xml", n);
        parts[count++] = TEXT("<worksheet><sheetData>%s</sheetData></worksheet>", sheets[1]);
    }
    parts[count++] = "xl/workbook.xml";
    parts[count++] =
        TEXT("<workbook xmlns:r='urn:r'>%s<sheets>%s</sheets></workbook>", properties, list);
    parts[count++] = "xl/_rels/workbook.xml.rels";
    parts[count] = TEXT("<Relationships>%s</Relationships>", links);
    return put_zip(path, parts);
}

const char *xlsx_rows(const char *lines)
{
    struct buffer out = {0};
    buffer_add_text(&out, "<row>");
    while (*lines) {
        int size = (int)strcspn(lines, ",\n");
        buffer_add_format(&out, "<c t='inlineStr'><is><t>%.*s</t></is></c>%s", size, lines,
                          lines[size] == '\n' ? "</row><row>" : "");
        lines += size + (lines[size] != '\0');
    }
    buffer_add_text(&out, "</row>");
    return keep(buffer_take(&out));
}

const char *put_ods(const char *path, const char *rows)
{
    return put_zip(path, WORDS("content.xml",
                               TEXT("<document-content><body><spreadsheet><table "
                                    "name='S'>%s</table></spreadsheet></body></document-content>",
                                    rows)));
}
