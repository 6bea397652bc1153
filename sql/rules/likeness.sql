-- How alike a staged row is to what was last imported for a record. Hand edits have no say in that.

-- The facts that columns state. One that is not listed, as each key of "extra", is a fact of its own
-- with the weight 1. A fact of the weight 2 is telling: few records share it. The "lead" and the
-- "second" fact together say who or what a record is.
create view accession.facts (name, fact, weight, role) as values
    ('date_start',           'date',          2, 'lead'),
    ('date_text',            'date',          2, 'lead'),
    ('sender_text',          'sender',        1, 'second'),
    ('senders',              'sender',        1, 'second'),
    ('receiver_text',        'receiver',      1, null),
    ('receivers',            'receiver',      1, null),
    ('summary',              'summary',       2, null),
    ('title',                'title',         2, null),
    ('transcription',        'transcription', 2, null),
    ('paragraphs',           'paragraphs',    2, 'lead'),

    ('first_name',           'first_name',    2, 'lead'),
    ('last_name',            'last_name',     1, 'second'),
    ('birth_date',           'birth',         2, null),
    ('birth_date_text',      'birth',         2, null),
    ('death_date',           'death',         2, null),
    ('death_date_text',      'death',         2, null);

-- Columns that only qualify another, or that most rows have alike.
create function accession.states_no_fact(name text) returns boolean
language sql immutable as $$
    select name ~ '^(source_ref|sender_id|person_type|provisional|original_filename|file_.*|.*date_(end|precision))$'
$$;

-- What rows "x" are grouped by to propose pairs. There are several, since any one may have been edited.
create function accession.signatures(of_relation text) returns text[]
language sql immutable as $$
    select case of_relation
        when 'documents' then array[
            'x.date_start::text',
            'x.date_start::text || coalesce(x.sender_text, x.lists_fingerprint::text)',
            'coalesce(nullif(x.summary, ''''), nullif(x.title, ''''))',
            'nullif(concat(x.sender_text, x.receiver_text, x.place), '''')']
        else array[
            'nullif(concat(x.first_name, x.last_name), '''')',
            'x.birth_date::text',
            'nullif(x.first_name, '''')',
            'nullif(x.last_name, '''')'] end
$$;

-- The mask of the plain fields and dates that some of the open rows, and some of the open records, fill.
create function accession.shared_fields(of_relation text) returns integer
language plpgsql as $$
declare
    filled text := $sql$select bit_or(0 [[columns: | case when x.@column::text <> '' then @mask else 0 end]]) from $sql$;
    mask integer;
begin
    execute accession.expand(format(
        'select (%1$s %2$s) & (%1$s %3$s)', filled, accession.open_rows(), accession.open_records()),
        of_relation, (select bit_or(1 << bit) from accession.merged_fields
                      where relation = of_relation and type in ('plain', 'date') and not accession.states_no_fact(field)))
    into mask;
    return mask;
end $$;

-- The loose rows "l" that roam and have no record yet, and the lists' records "p" that have no row,
-- each with all its columns as "x".
create function accession.open_rows() returns text
language sql immutable as $$
    select 'loose_rows l join @staged x using (row_no)
            where l.roams and not exists (select from row_pairs where row_no = l.row_no)'
$$;

create function accession.open_records() returns text
language sql immutable as $$
    select '(select * from stored_rows p where is_listed and not exists (select from row_pairs where id = p.id) offset 0) p,
            lateral (select * from @bases where (id, step) = (p.id, p.step) offset 0) x'
$$;

-- Adds the "candidate_pairs" of open rows and records that share something rare among them, which
-- keeps the work linear. Those that are alike in all their shared columns are proposed in order.
create procedure accession.propose_pairs(of_relation text)
language plpgsql as $$
declare
    shared integer := accession.shared_fields(of_relation);
    signatures text := array_to_string(accession.signatures(of_relation), ', ');
begin
    if shared is null then
        return;
    end if;
    execute accession.expand(format($sql$
        with side as materialized (
            select l.row_no, null::uuid as id, l.key, array[%1$s] as signatures, %4$s as whole from %2$s
            union all
            select null, p.id, p.key, array[%1$s], %4$s from %3$s
        ), rare as (
            select array_agg(row_no) filter (where id is null) as rows, array_agg(id) filter (where id is not null) as ids
            from (select row_no, id, unnest(signatures) as signature from side) signed
            where signature is not null
            group by hashtextextended(signature, 0) having count(row_no) * count(id) between 1 and 16
        ), equal as (
            select array_agg(row_no order by row_no) filter (where id is null) as rows,
                   array_agg(id order by case when not accession.is_content_key(key) then length(key) end,
                                         case when not accession.is_content_key(key) then key end, id)
                       filter (where id is not null) as ids
            from side group by whole having count(row_no) * count(id) > 0)
        insert into candidate_pairs
        select row_no, id, false from rare, unnest(rows) row_no, unnest(ids) id
        union all
        select row_no, id, true from equal, unnest(rows, ids) pair (row_no, id) where row_no is not null and id is not null
    $sql$, signatures, accession.open_rows(), accession.open_records(),
        $sql$hashtextextended(concat(''[[columns: , '|', x.@column]]), 0)$sql$), of_relation, shared);
end $$;

-- What the "compared_rows" say beyond their columns' text: the ids of persons, each part of a name,
-- a stored letter's transcription, and each paragraph of a TEI letter.
create function accession.further_facts() returns table (row_no integer, id uuid, name text, value text)
language sql stable as $$
    with entry as (
        select row_no, id, list, word::integer
        from compared_rows, unnest('{senders, receivers}'::text[]) list, jsonb_array_elements_text(fields -> list) word)
    select e.row_no, e.id, list, accession.key_family(w.ref) from entry e join staged_words w on w.id = e.word
    where w.ref <> ''
    union all
    select e.row_no, e.id, list, accession.key_family(w.ref)
    from entry e, lateral (select ref from accession.words where id = e.word offset 0) w
    where e.id is not null and w.ref <> ''
    union all
    select row_no, id, name, part
    from compared_rows, unnest('{first_name, last_name}'::text[]) name,
         regexp_split_to_table(concat_ws(' ', fields ->> name,
                                         case name when 'last_name' then fields -> 'maiden_names' ->> 0 end),
                               '[ -]+') part
    where length(part) > 2 and fields ->> name <> ''
    union all
    select null, c.id, 'transcription', b.text
    from compared_rows c, lateral (select text from accession.base_transcription_blocks
                                   where key = accession.block_key(c.id, 1) and is_current offset 0) b
    where c.id is not null and exists (select from compared_rows where fields ? 'transcription')
    union all
    select row_no, null, 'paragraphs', md5(paragraph ->> 0)
    from compared_rows, jsonb_array_elements((fields ->> 'tei_blocks')::jsonb) paragraph
    union all
    select null, c.id, 'paragraphs', md5(b.text)
    from compared_rows c,
         lateral (select position from transcription_blocks where document_id = c.id offset 0) t,
         lateral (select text from accession.base_transcription_blocks
                  where key = accession.block_key(c.id, t.position) and is_current offset 0) b
    where b.text <> '' and exists (select from compared_rows where fields ? 'tei_blocks')
$$;

-- Turns the "candidate_pairs" into "weighed_pairs". Two facts agree if they have a spelling in common.
create procedure accession.weigh_pairs(of_relation text)
language plpgsql as $$
declare
    names text[] := array(select name from accession.merged_columns
                          where relation = of_relation and not accession.states_no_fact(name)) || '{transcription}';
begin
    call accession.open_work_tables('weighed_pairs');
    if not exists (select from candidate_pairs) then
        return;
    end if;
    call accession.open_work_tables('compared_rows', 'row_facts');
    analyze candidate_pairs, staged_words (id);
    execute accession.expand($sql$
        insert into compared_rows
        select row_no, null, accession.flat(jsonb_strip_nulls(to_jsonb(s.*)))
        from @staged s where row_no in (select row_no from candidate_pairs)
        union all
        select null, c.id, accession.flat(jsonb_strip_nulls(to_jsonb(b.*)))
        from (select distinct id from candidate_pairs) c,
             lateral (select * from @bases where id = c.id and is_current offset 0) b;
        analyze compared_rows (row_no, id);
    $sql$, of_relation);

    insert into row_facts
    select row_no, id, coalesce(f.fact, name), coalesce(f.weight, 1), f.role, array_agg(accession.skeleton(value))
    from (select row_no, id, key as name, value from compared_rows, jsonb_each_text(fields)
          where key = any (names) or starts_with(key, 'extra.')
          union all
          select * from accession.further_facts()) said
    left join accession.facts f using (name)
    where value <> ''
    group by 1, 2, 3, 4, 5;
    analyze row_facts (row_no, id, fact);

    insert into weighed_pairs
    select row_no, id, is_in_order, agree, differ, coalesce(ours.count, 0) + coalesce(theirs.count, 0) - 2 * common,
           lead_differs, agree > differ and not is_other and (is_telling or (differ = 0 and agree >= 2)), is_other
    from (select c.row_no, c.id, c.is_in_order, count(agrees) as common,
                 coalesce(sum(s.weight) filter (where agrees), 0) as agree,
                 coalesce(sum(s.weight) filter (where not agrees), 0) as differ,
                 -- Many share a first name, so beside another last name it tells nothing.
                 count(*) filter (where agrees and s.weight > 1)
                     > count(*) filter (where (s.fact, agrees) in (('first_name', true), ('last_name', false))) / 2
                     as is_telling,
                 count(*) filter (where not agrees and s.role = 'lead') > 0 as lead_differs,
                 count(s.role) filter (where agrees) as roles_agreeing,
                 count(s.role) filter (where not agrees) as roles_differing
          from (select row_no, id, bool_or(is_in_order) as is_in_order from candidate_pairs group by 1, 2) c
          left join row_facts s on s.row_no = c.row_no
          left join row_facts b on (b.id, b.fact) = (c.id, s.fact)
          cross join lateral (select s.spellings && b.spellings) test (agrees)
          group by 1, 2, 3) pair
    left join (select row_no, count(*) from row_facts group by 1) ours using (row_no)
    left join (select id, count(*) from row_facts group by 1) theirs using (id)
    -- An institution has one name only, which is then all that can differ.
    left join (select row_no, 1 as roles from compared_rows where fields ?& '{first_name, last_name}') named using (row_no)
    cross join lateral (select roles_agreeing = 0 and roles_differing >= coalesce(named.roles, 2)) verdict (is_other);
    analyze weighed_pairs;
end $$;
