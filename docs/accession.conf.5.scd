accession.conf(5)

# NAME

accession.conf - settings of accession

# DESCRIPTION

The file is _accession.conf_ in the archive folder, unless *--config* names
another. For the system service, that is a link to _/etc/accession.conf_.

Lines are _name_ = _value_, and comments begin with # or ;. An unknown name is an
error. Options come first, then *ACCESSION\_*_NAME_ variables, then this file.

Switches take *on* or *off*. Times are in seconds, may have fractions, and may end
in *ms*, *s*, *min* or *h*.

# SETTINGS

*archive* = _DIR_
	The archive folder. The default is _$XDG_DATA_HOME/accession_. A reload does
	not change it.

*database* = _CONNINFO_
	A libpq connection string or URI for PostgreSQL 15 or later, with UTF8 and
	ICU. The role needs no more than to own the database. Without this setting,
	the archive has a private server.

*encoding* = _NAME_
	The encoding of text files that have no byte-order mark, as *iconv*(1) names
	it. The default is to detect it.

*date_order* = auto|dmy|mdy
	How to read 03/04/1921 when the other cells of its column do not settle it.
	With *auto*, it is a question. Default: auto.

*two_digit_years* = _FROM-TO_
	The years, a hundred at most, that a two-digit year may mean. Without it,
	such a date is a question.

*language* = _CODE_
	With *de*, reports, questions, messages and the catalogue are German; with any
	other code, English. Without the setting, the locale decides. SKOS labels in
	this language are preferred.

*strict* = on|off
	Refuse a file when any of its rows is rejected, or when it is likely an
	accident, such as an old copy of a list. Default: off.

*blank* = clear|keep
	What an empty cell does to its field. Default: clear.

*subfolder_tags* = on|off
	Tag a new scan with the path of the folders above it. Default: off.

*ignore* = _PATTERNS_
	Shell patterns, separated by commas, for names to leave alone in the inbox
	and in imported folders. One with a slash matches the path.

*mention_text* = rewrite|keep
	What a rename does to "@Name" in transcriptions. Default: rewrite.

*lock_timeout* = _SECONDS_
	How long to wait for a row that someone is editing; 0 is for ever. A command
	then fails, and the daemon tries again later. Default: 5.

*settle* = _SECONDS_
	How long a file must rest before it is taken. Default: 2.

*rescan* = _SECONDS_
	How often the inbox is looked at without an event. Default: 30.

*incomplete_timeout* = _SECONDS_
	How long an empty, cut-off or unreadable file may wait. Default: 600.

*allow_deletes* = on|off
	Let files in the inbox delete and merge records. Default: off.

*catalogue* = on|off
	Whether the daemon keeps the pages in the archive's _catalogue/_ up to date.
	Default: on.

*metrics_file* = _FILE_
	Where the daemon keeps metrics in Prometheus' text format. A relative path
	is within the archive folder.

# COLUMNS

Under *[columns]*, each line is _Header_ = _field_, as with *--map*.

```
[columns]
Schreiber = sender_name
Ort = extra
```

# SEE ALSO

*accession*(1)
