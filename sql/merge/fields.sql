-- The one list of what the merge merges. Staging tables, the comparison, the writes, undo and
-- reports are all generated from it; see templates.sql. A column's type and blank value are those
-- of the table accession.base_RELATION.

-- The public tables whose records are imported.
--   owner_column  how link tables name a record
--   counter       a column that each change raises by one, so that an open editor notices
--   notes         columns that a base remembers, and that are neither compared nor stored
--   joins         what "when_new" below needs beside the staged row "s"
create view accession.merged_relations (relation, owner_column, counter, notes, joins) as values
    ('tags',                 null,          null,      '{}'::text[],          ''),
    ('persons',              'person_id',   null,      '{}',                  ''),
    ('documents',            'document_id', null,      '{lists_fingerprint, from_names}',
        'left join accession.words first_sender on first_sender.id = s.senders[1]'),
    ('transcription_blocks', 'block_id',    'version', '{}',                  ''),
    ('journeys',             null,          null,      '{}',                  ''),
    ('journey_items',        null,          null,      '{}',                  '');

-- A field is what merges as one. Its bit is stored in every base's masks, so it never changes.
--   plain   one column
--   date    four columns; otherwise half a hand edit could meet half a new date
--   person  a person's id; merging or deleting that person is no edit of the field
--   keys    a JSON object, each key of which merges on its own
-- "when_new" is the value in a new record whose staged row has none.
create view accession.merged_fields (relation, bit, field, type, when_new) as values
    ('tags',                  0, 'source_ref',        'plain',  'accession.source_ref_of(s.key, s.key_is_id)'),
    ('tags',                  1, 'name',              'plain',  'split_part(s.key, ''/'', -1)'),
    ('tags',                  2, 'parent_id',         'plain',  null),

    ('persons',               0, 'source_ref',        'plain',  'accession.source_ref_of(s.key, s.key_is_id)'),
    ('persons',               1, 'first_name',        'plain',  null),
    ('persons',               2, 'last_name',         'plain',  null),
    ('persons',               3, 'alias',             'plain',  null),
    ('persons',               4, 'person_type',       'plain',  null),
    ('persons',               5, 'provisional',       'plain',  null),
    ('persons',               6, 'birth_date',        'date',   null),
    ('persons',               7, 'birth_place',       'plain',  null),
    ('persons',               8, 'death_date',        'date',   null),
    ('persons',               9, 'death_place',       'plain',  null),
    ('persons',              10, 'notes',             'plain',  null),
    ('persons',              11, 'extra',             'keys',   null),

    ('documents',             0, 'source_ref',        'plain',  'accession.source_ref_of(s.key, s.key_is_id)'),
    ('documents',             1, 'title',             'plain',  null),
    ('documents',             2, 'sender_id',         'person', 'first_sender.target_id'),
    ('documents',             3, 'sender_text',       'plain',  null),
    ('documents',             4, 'receiver_text',     'plain',  null),
    ('documents',             5, 'date',              'date',   null),
    ('documents',             6, 'place',             'plain',  null),
    ('documents',             7, 'summary',           'plain',  null),
    ('documents',             8, 'box',               'plain',  null),
    ('documents',             9, 'folder',            'plain',  null),
    ('documents',            10, 'original_filename', 'plain',  null),
    ('documents',            11, 'file_hash',         'plain',  null),
    ('documents',            12, 'file_path',         'plain',  null),
    ('documents',            13, 'extra',             'keys',   null),
    ('documents',            14, 'named_scans',       'plain',  null),

    ('transcription_blocks',  0, 'document_id',       'plain',  null),
    ('transcription_blocks',  1, 'position',          'plain',  null),
    ('transcription_blocks',  2, 'text',              'plain',  null),

    ('journeys',              0, 'source_ref',        'plain',  'accession.source_ref_of(s.key, s.key_is_id)'),
    ('journeys',              1, 'title',             'plain',  's.key'),

    ('journey_items',         0, 'journey_id',        'plain',  null),
    ('journey_items',         1, 'position',          'plain',  null),
    ('journey_items',         2, 'document_id',       'plain',  null),
    ('journey_items',         3, 'note',              'plain',  null);

-- A list is an array in the staged row and the base, and rows of a link table in the archive. It
-- merges link by link.
--   holds        "words" for ids of accession.words, "values" for the links' targets themselves
--   first_field  the field that takes the first entry, which is then no link
--   also_column  a further column of the link table, and its value for the link "l"
create view accession.merged_lists
    (relation, list, holds, link_table, target_column, first_field, also_column, also_value) as values
    ('persons',   'maiden_names', 'values', 'person_name_aliases', 'last_name', null, 'type', '''MAIDEN_NAME'''),
    ('persons',   'other_names',  'values', 'person_name_aliases', 'last_name', null, 'type', '''OTHER'''),
    ('documents', 'senders',      'words',  'document_co_senders', 'person_id', 'sender_id', null, null),
    ('documents', 'receivers',    'words',  'document_receivers',  'person_id', null, null, null),
    ('documents', 'tags',         'words',  'document_tags',       'tag_id',    null, null, null),
    ('transcription_blocks', 'mentions', 'values', 'transcription_block_mentioned_persons', 'person_id', null,
        'display_name', '(select coalesce(accession.full_name(first_name, last_name), alias, source_ref)
                          from persons where id = l.target)');

-- The mask of some of a relation's fields.
create function accession.field_mask(of_relation text, variadic fields text[]) returns integer
language sql stable as $$
    select coalesce(bit_or(1 << bit), 0) from accession.merged_fields where relation = of_relation and field = any (fields)
$$;

-- The columns of a date: start, end, precision and text.
create function accession.date_columns(field text) returns text[]
language sql immutable as $$
    select array[case field when 'date' then 'date_start' else field end,
                 field || '_end', field || '_precision', field || '_text']
$$;

-- Each column of the fields, with its type and what a bare INSERT leaves in it.
create view accession.merged_columns as
select f.*, name, nth, format_type(a.atttypid, null) as sql_type, pg_get_expr(d.adbin, d.adrelid) as blank
from accession.merged_fields f
cross join unnest(case f.type when 'date' then accession.date_columns(f.field) else array[f.field] end)
           with ordinality c (name, nth)
join pg_attribute a on a.attrelid = ('accession.base_' || f.relation)::regclass and a.attname = name
left join pg_attrdef d on (d.adrelid, d.adnum) = (a.attrelid, a.attnum);

-- In a staged row null means absent. Text is emptied by '', and an id by this.
create function accession.no_id() returns uuid
language sql immutable as $$
    select '00000000-0000-0000-0000-000000000000'::uuid
$$;
