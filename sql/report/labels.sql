-- How records and values are named to people, in questions, reports and refusals.

-- A message in the connection's language; see po/. The build makes translations().
create function accession._(message text) returns text
language plpgsql stable strict as $$
begin
    return coalesce(accession.translations() #>> array[current_setting('accession.language', true), message], message);
end $$;

-- As programs are told it.
create function accession.english_noun(relation text) returns text
language sql immutable as $$
    select case relation
        when 'person_name_aliases' then 'name alias'
        when 'person_relationships' then 'relationship'
        when 'document_receivers' then 'receiver'
        when 'document_co_senders' then 'co-sender'
        when 'document_tags' then 'tag'
        when 'document_scans' then 'scan'
        when 'accession.sightings' then 'scan'
        when 'transcription_block_mentioned_persons' then 'mention'
        else replace(regexp_replace(relation, 's$', ''), '_', ' ')
    end
$$;

create function accession.noun(relation text) returns text
language sql stable as $$
    select accession._(accession.english_noun(relation))
$$;

create function accession.numeral(count bigint) returns text
language sql stable as $$
    select replace(to_char(count, 'FM999,999,999,999'), ',', substr(accession._('1,000'), 2, 1))
$$;

-- "1 row", "2,000 rows". The noun is English.
create function accession.amount(count bigint, noun text) returns text
language sql stable as $$
    select accession.numeral(count) || ' ' || accession._(case count when 1 then noun else noun || 's' end)
$$;

-- "line 4", or "3 rows, from line 4"; null for no rows.
create function accession.rows_from(count bigint, first_line integer) returns text
language sql stable as $$
    select case when count < 1 then null
                when first_line is null then accession.amount(count, 'row')
                when count = 1 then format(accession._('line %s'), first_line)
                else format(accession._('%s, from line %s'), accession.amount(count, 'row'), first_line) end
$$;

create function accession.on_line(line integer) returns text
language sql stable strict as $$
    select ' ' || format(accession._('on line %s'), line)
$$;

create function accession.quoted(value text) returns text
language sql stable as $$
    select case when value is null then accession._('nothing') else format(accession._('"%s"'), value) end
$$;

-- Null without a name.
create function accession.after_word(phrase text, name text) returns text
language sql stable strict as $$
    select format(phrase, name)
$$;

-- The shortest text that tells a human which row this is.
create function accession.label_of(relation text, fields jsonb, of_import integer default null) returns text
language plpgsql stable as $$
begin
    return coalesce(
        case when not fields ? 'position' or relation = 'document_scans' then null
            when relation = 'transcription_blocks' then format(accession._('%s, block %s'),
                accession.label_in(of_import, 'documents', (fields ->> 'document_id')::uuid), fields ->> 'position')
            when relation = 'journey_items' then format(accession._('%s, item %s'),
                accession.label_in(of_import, 'journeys', (fields ->> 'journey_id')::uuid), fields ->> 'position')
        end,
        fields ->> 'source_ref',
        fields ->> 'alias',
        accession.full_name(fields ->> 'first_name', fields ->> 'last_name'),
        fields ->> 'name',
        fields ->> 'original_filename',
        fields ->> 'title',
        nullif(concat_ws(', ', fields ->> 'sender_text', accession.after_word(accession._('to %s'), fields ->> 'receiver_text'),
                         fields ->> 'date_text'), ''),
        fields ->> 'id');
end $$;

-- As label_of, by id. A record that is gone is named from an import's journal, or by its id.
create function accession.label_in(of_import integer, relation text, record_id uuid) returns text
language plpgsql stable set enable_seqscan = off set plan_cache_mode = force_generic_plan as $$
begin
    return coalesce(
        accession.label_of(relation, coalesce(
            accession.record(relation, record_id),
            (select c.before from accession.changes c
             where c.import_id = of_import and c.key ->> 'id' = record_id::text and c.after is null
             limit 1),
            accession.last_imported(relation, record_id),
            jsonb_build_object('id', record_id))),
        record_id::text);
end $$;

create function accession.label(relation text, record_id uuid) returns text
language sql stable as $$
    select case when record_id is not null then accession.label_in(null, relation, record_id) end
$$;

create function accession.named(relation text, record_id uuid) returns text
language sql stable as $$
    select format(accession._('the %s "%s"'), accession.noun(relation), accession.label(relation, record_id))
$$;

-- What a whole record says, in a few words.
create function accession.gist(record jsonb) returns text
language sql stable as $$
    select left(concat_ws(', ',
        accession.full_name(fields ->> 'first_name', fields ->> 'last_name'),
        case when (fields ->> 'provisional')::boolean then accession._('provisional') end,
        fields ->> 'title',
        accession.after_word(accession._('from %s'),
                             coalesce(fields ->> 'sender_text', accession.label('persons', (fields ->> 'sender_id')::uuid))),
        accession.after_word(accession._('to %s'), fields ->> 'receiver_text'), fields ->> 'date_text', fields ->> 'place',
        fields ->> 'summary', fields ->> 'text', fields ->> 'note'), 160)
    from (select jsonb_object_agg(key, value) from jsonb_each_text(record) where value <> '') filled (fields)
$$;

-- A person with what tells namesakes apart: "Ida Lang (1890-1961) [ida]".
create function accession.describe_person(person_id uuid) returns text
language plpgsql stable strict as $$
begin
    return (
        select concat_ws(' ',
            coalesce(accession.full_name(first_name, last_name), alias),
            (select accession.after_word(accession._('née %s'), string_agg(a.last_name, ', ' order by a.last_name))
             from person_name_aliases a where a.person_id = p.id and a.type = 'MAIDEN_NAME'),
            case when coalesce(birth_date, birth_date_end, death_date, death_date_end) is not null then
                format('(%s-%s)', extract(year from coalesce(birth_date, birth_date_end)),
                       extract(year from coalesce(death_date, death_date_end)))
            end,
            '[' || coalesce(source_ref, id::text) || ']')
        from persons p
        where id = describe_person.person_id);
end $$;

-- The table that an id column points into.
create function accession.target_of(column_name text) returns text
language sql immutable as $$
    select case column_name
        when 'sender_id' then 'persons'
        when 'person_id' then 'persons'
        when 'related_person_id' then 'persons'
        when 'parent_id' then 'tags'
        when 'tag_id' then 'tags'
        when 'document_id' then 'documents'
        when 'block_id' then 'transcription_blocks'
        when 'journey_id' then 'journeys'
    end
$$;

-- A column's value in words: an id becomes its record's label, and a link its other end.
create function accession.value_in(of_import integer, column_name text, value jsonb) returns text
language plpgsql stable as $$
begin
    if jsonb_typeof(value) = 'object' then
        return (select string_agg(accession.value_in(of_import, part.key, part.value), ' ' order by part.key desc)
                from jsonb_each(value_in.value) part);
    elsif accession.target_of(column_name) is null or value #>> '{}' is null then
        return value #>> '{}';
    end if;
    return accession.label_in(of_import, accession.target_of(column_name), (value #>> '{}')::uuid);
end $$;

-- The day of each letter that an import created or changed.
create function accession.letter_days(of_import integer) returns setof date
language sql stable set enable_seqscan = off as $$
    with version as (
        select v.* from accession.merge_steps m,
             lateral (select id, action, taken, date_start, date_end from accession.base_documents
                      where step = m.step offset 0) v
        where m.import_id = of_import and m.relation = 'documents')
    select coalesce(date_start, date_end) from version where action = 'created'
    union all
    select (select coalesce(date_start, date_end) from documents where id = changed.id)
    from (select id from version where taken <> 0
          union
          select (key ->> 'id')::uuid from accession.changes where import_id = of_import and relation = 'documents') changed
$$;
