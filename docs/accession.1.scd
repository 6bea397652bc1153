accession(1)

# NAME

accession - load a letter archive into PostgreSQL

# SYNOPSIS

*accession* _command_ [_option_...]

# DESCRIPTION

*accession* imports catalogues, tag trees, person registers and scans, from the
command line or from a watched inbox. It never guesses a sender, accounts for
every row, and never overwrites an edit made in the database. What it will not
decide becomes a question.

An archive is a folder with _inbox/_, _done/_, _failed/_ and _store/_, and a
database. With none configured, a private PostgreSQL server runs in that folder.

# COMMANDS

*init*
	Create the archive folder and the schema, or migrate them. *import* and
	*watch* do so when needed. It also looks for persons who may be one.

*import* _PATH_...
	Import files, folders and ZIP files, in the order of their kinds. They are
	never moved or changed.

*watch*
	Import whatever is dropped into the inbox, in the foreground. SIGTERM ends
	it, and SIGHUP reloads the settings.

*inspect* _FILE_
	Say how a file would be read. It needs no database.

*status*
	Show the totals, the backlog and the number of open questions. List the scans
	that found no letter, and the letters that lack a scan which they name.

*log*
	List the past imports.

*show* _IMPORT_
	Show one import's changes, rejected rows and open questions.

*undo* _IMPORT_
	Take one import back, or list the later work that is in the way.

*review*
	List the open questions, or write them as a sheet to fill in and import.

*export* _KIND_
	Write *tags*, *persons*, *relationships*, *documents*, *transcriptions* or
	*journeys* in the form that *import* reads.

*export site*, *export scans*, *export cmif*
	Write the catalogue's pages, or every scan under a readable name, into the
	folder *--out*; or the letters as CMIF.

*person rename* _REF_
	Rename a person, also where transcriptions mention them. A _REF_ is a
	source_ref or an id.

*person merge* _FROM_ _INTO_
	Move every reference from one person to another, and remove the first.

*person delete* _REF_
	Delete a person, but none of their letters.

*document merge* _FROM_ _INTO_
	Move one document's scans, blocks, links and journey items to another, fill
	that one's empty fields, and remove the first.

*document delete* _REF_
	Delete a document. Its scans stay in the store.

*verify*
	Check every stored scan against its hash, and the store against the database.

*backup*
	Write the database, store, _done/_, _failed/_ and settings into the folder
	*--out* as a BagIt bag, or bring that bag up to date.

*restore* _DIR_
	Check a backup, and fill an empty archive and database from it.

*db url*
	Print the connection string, without any password. It starts the private
	server if need be.

*db stop*
	Stop the private server.

*db upgrade*
	Move the private server to the newest PostgreSQL installed.

# OPTIONS

Every setting of *accession.conf*(5) is also an option of the commands that use
it, with hyphens for underscores. *accession* _command_ *--help* lists them.
These are options only:

*--config* _FILE_
	The settings file. The default is _accession.conf_ in the archive folder.

*--json*
	Print one JSON object a line.

*--dry-run*
	For *import*, *undo* and the corrections: show what would change, with old
	and new values, and change nothing.

*--kind* _KIND_
	Read tables as this kind, whatever their headers suggest.

*--collection* _NAME_
	The catalogue that running numbers and rows without a key belong to. The
	default is a CMIF file's idno, else the stored list whose rows the file has,
	else the file's name.

*--sheet* _NAME_
	Load only this sheet of a workbook. The default is every visible sheet of a
	known kind.

*--map* _Header=field_
	Read a column as a field, keep it as *extra*, or *ignore* it. Repeatable.

*--cells*
	For *inspect*: print every non-blank row as a JSON array of strings.

*--html*
	For *show*: print the report as a web page.

*--out* _PATH_
	For *review*, *export* and *backup*: the file or folder to write. A sheet is
	XLSX if it ends in .xlsx, and else CSV. A folder must be new, empty, or one
	that the same command has written.

*--first-name* _NAME_, *--last-name* _NAME_
	For *person rename*. One that is left out stays as it is.

*--help*, *--version*
	Show help, also for one command; show the version.

# EXIT STATUS

*0*
	All was loaded. There may be open questions.

*1*
	A file, a row or a request was refused.

*2*
	Wrong usage or settings.

*3*
	The database or the disk was not available.

# ENVIRONMENT

*ACCESSION\_*_NAME_
	Gives a setting, or *--config* or *--json*; for example *ACCESSION_ARCHIVE*.

*NO_COLOR*
	Turns colour off.

*PGBIN*
	The folder of PostgreSQL's server programs, for a new private server or
	*db upgrade*. Keep it set if no package has that version.

*LANG*, *LC_ALL*, *LC_MESSAGES*, *LANGUAGE*
	Choose German where the setting *language* is not given.

libpq's variables, such as *PGHOST* and *PGSERVICE*, apply when a database is
configured. *--database ''* configures one by them alone.

# SEE ALSO

*accession.conf*(5), *psql*(1)
