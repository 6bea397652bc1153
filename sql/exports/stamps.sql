-- An export's last column, "as_exported", lets its rows say what was edited in them, however old they are.
--
-- A stamp is words with spaces between: the record's id, the archive's mark, and a token for each filled
-- cell and each entry of a list. A token is four hex digits for the cell's name and six for its value.
-- Files in people's hands hold stamps, so none of this may change.

-- Stands for the archive as it is now. Another archive, or a backup from before, does not know it.
create function accession.mark_of(i accession.imports) returns text
language sql immutable as $$
    select left(md5(concat(i.id, ' ', extract(epoch from i.started_at at time zone 'UTC'))), 8)
$$;

create function accession.archive_mark() returns text
language sql stable as $$
    select coalesce((select accession.mark_of(i) from accession.imports i order by id desc limit 1), '00000000')
$$;

-- A cell of a workbook holds 32,767 characters. A row without a stamp is still read with care.
create function accession.stamp(id uuid, mark text, tokens text[]) returns text
language sql stable as $$
    select case when cardinality(tokens) < 2900 then array_to_string(array[id::text, mark] || tokens, ' ') end
$$;

create function accession.stamped_id(stamp text) returns uuid
language sql immutable as $$
    select accession.as_uuid(split_part(stamp, ' ', 1))
$$;

create function accession.stamped_tokens(stamp text) returns text[]
language sql immutable as $$
    select (string_to_array(stamp, ' '))[3:]
$$;

-- An archive that has a stamp's mark has had its record.
create function accession.own_marks() returns setof text
language sql stable as $$
    select accession.mark_of(i) from accession.imports i
$$;

create function accession.name_token(name text) returns text
language sql immutable as $$
    select left(md5(name), 4)
$$;

-- Of a value less what a spreadsheet, or reading one, may alter: white space, decomposed letters, and
-- the zeros of a number. Null for an empty one.
create function accession.token(name text, value text) returns text
language plpgsql immutable strict as $$
begin
    if ascii(value) between ascii(',') and ascii('9') and value ~ '^[0-9.,]+$' then
        value := accession.key_family(value);
    elsif value ~ '^ | $|  |[\t-\r\u00a0]' then
        value := btrim(regexp_replace(value, '[ \t-\r\u00a0]+', ' ', 'g'));
    end if;
    if not accession.is_ascii(value) and value is not normalized then
        value := normalize(value);
    end if;
    return accession.name_token(name) || left(md5(nullif(value, '')), 6);
end $$;

-- A date's text less its format, which a spreadsheet changes: its letters, and the last two digits of its
-- numbers. The date itself is another cell.
create function accession.date_gist(written text) returns text
language plpgsql immutable strict as $$
begin
    return regexp_replace(written, '[0-9[:space:]./-]', '', 'g') || array_to_string(array(
        select ltrim(right(digits, 2), '0') from regexp_split_to_table(written, '[^0-9]+') digits
        where digits <> '' order by 1), '.');
end $$;

-- What an export calls the record that a cell refers to, even if it is gone.
create function accession.ref_of(of_relation text, ref text) returns text
language plpgsql stable strict set enable_seqscan = off as $$
#variable_conflict use_variable
declare
    record_id uuid := accession.as_uuid(ref);
    said text;
begin
    if record_id is null then
        return ref;
    end if;
    case of_relation
        when 'tags' then select coalesce(source_ref, name) into said from tags where id = record_id;
        when 'persons' then select source_ref into said from persons where id = record_id;
        when 'documents' then select source_ref into said from documents where id = record_id;
        when 'journeys' then select source_ref into said from journeys where id = record_id;
    end case;
    if not found then
        select coalesce(fields ->> 'source_ref', case when of_relation = 'tags' then fields ->> 'name' end) into said
        from accession.last_imported(of_relation, record_id) fields;
    end if;
    return coalesce(said, ref);
end $$;

-- The table that a cell's values refer to, if they do.
create function accession.cell_target(name text) returns text
language sql immutable as $$
    select case when name in ('senders', 'receivers', 'mentions') then 'persons' when name = 'tags' then 'tags'
                else accession.target_of(name) end
$$;

-- A date is two cells: its text, and under the name of its precision the rest.
create function accession.cell_names(of_relation text) returns text[]
language sql stable as $$
    select array(select name from accession.merged_columns where relation = of_relation and (type <> 'date' or nth > 2)
                 union all select list from accession.merged_lists where relation = of_relation)
$$;

-- The cells of a row, given as JSON in which null is absent and a list is an array. Each has a row for
-- each entry, or one without a token.
create function accession.cells(fields jsonb, names text[])
returns table (name text, is_list boolean, slot integer, value text, token text)
language sql stable as $$
    select name, is_list, slot::integer, value, accession.token(name, case
               when name like '%date\_text' then accession.date_gist(value)
               when name like '%date\_precision' then concat_ws(' ',
                   value, fields ->> (accession.date_columns(left(name, -10)))[1],
                                                                fields ->> (left(name, -10) || '_end'))
               when accession.cell_target(name) is not null then accession.ref_of(accession.cell_target(name), value)
               else value end)
    from (select key as name, jsonb_typeof(value) = 'array' as is_list, value as whole from jsonb_each(fields)
          where key = any (names) and key <> 'extra' and value <> 'null'
          union all
          select 'extra.' || key, false, to_jsonb(coalesce(value, ''))
          from jsonb_each_text(case jsonb_typeof(fields -> 'extra') when 'object' then fields -> 'extra' end)) cell
    left join lateral jsonb_array_elements_text(case when is_list then whole else jsonb_build_array(whole) end)
                      with ordinality entry (value, slot) on true
$$;

create function accession.tokens(fields jsonb, names text[]) returns text[]
language plpgsql stable set plan_cache_mode = force_generic_plan as $$
begin
    return array_remove(array(select distinct token from accession.cells(fields, names) order by 1), null);
end $$;

-- SQL for the JSON that cells() takes, of the record "r" with its links.
create function accession.record_cells(of_relation text) returns text
language sql stable as $$
    select accession.expand(format('(to_jsonb(r.*) || jsonb_build_object(%s))', string_agg(
               format('%L, array(select target from (%s) l)', list, accession.stored_links(m, 'r.id')), ', ')), of_relation)
    from accession.merged_lists m where relation = of_relation
$$;

-- The same of the base "b".
create function accession.base_cells(of_relation text) returns text
language sql stable as $$
    select format('(to_jsonb(b.*) || jsonb_build_object(%s))', string_agg(format('%L, array(select target from (%s) l)', list,
               accession.links_in(m, format('select b.id, b.%I', list), as_now => false)), ', '))
    from accession.merged_lists m where relation = of_relation
$$;

-- A staged list of words as the ids or tags that it gives; '' for an entry that gives none. A name alone
-- counts only if the names were edited.
create function accession.spelt_words(words integer[], are_names_edited boolean) returns jsonb
language plpgsql stable strict set plan_cache_mode = force_generic_plan set enable_seqscan = off as $$
begin
    return (select case when bool_or(is_tag or ref is not null or are_names_edited) is not false then coalesce(jsonb_agg(case
                       when is_tag then name when type = 'LOST' then U&'\fffd' when ref <> '' then ref
                       when are_names_edited and type is null then 'named ' || name else '' end order by slot), '[]') end
            from unnest(words) with ordinality e (id, slot), lateral (select * from staged_words where id = e.id offset 0) w);
end $$;

-- The same of the staged row "s", whose references are still as written. "x.known" are its stamp's tokens.
create function accession.staged_cells(of_relation text) returns text
language sql immutable as $$
    select '(to_jsonb(s.*) || jsonb_build_object(''source_ref'',
               coalesce(accession.source_ref_of(s.key, s.key_is_id), '''')) || '
        || case of_relation
        when 'tags' then $sql$jsonb_build_object('parent_id', s.parent)$sql$
        when 'transcription_blocks' then
            $sql$jsonb_build_object('document_id', s.document_ref, 'mentions', s.mention_refs)$sql$
        when 'journey_items' then $sql$jsonb_build_object('journey_id', s.journey_ref, 'document_id', s.document_ref)$sql$
        when 'documents' then $sql$(
            select jsonb_build_object(
                'sender_id', coalesce(senders -> 0, case when senders = '[]' then jsonb '""' end), 'senders', senders - 0,
                'receivers', accession.spelt_words(
                    s.receivers, coalesce(accession.token('receiver_text', s.receiver_text) <> all (x.known), false)),
                'tags', accession.spelt_words(s.tags, false))
            from accession.spelt_words(
                s.senders, coalesce(accession.token('sender_text', s.sender_text) <> all (x.known), false)) senders)$sql$
        else $sql$'{}'$sql$ end || ')'
$$;
