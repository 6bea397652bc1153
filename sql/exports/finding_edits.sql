-- An export that comes back brings only what was edited in it. find_edits() takes the rows of records that the
-- archive has had out of staging, and keeps the edited ones in "exported_rows". The other rows load whole.

-- Fills "exported_rows". A row is its stamp's record, unless it was copied or given another record's key.
-- Else it is the record of its key, unless that was merely implied, and is untouched: this row completes it.
create procedure accession.find_exported_records(of_relation text)
language plpgsql as $$
declare
    has_source_ref boolean := accession.field_mask(of_relation, 'source_ref') <> 0;
begin
    execute accession.expand(format($sql$
        with said as materialized (
            select s.row_no, s.line, s.action, accession.stamped_id(s.as_exported) as stamped_id,
                   accession.stamped_tokens(s.as_exported) as tokens,
                   split_part(s.as_exported, ' ', 2) in (select accession.own_marks()) as is_own,
                   coalesce(s.id, %s, (select id from @bases where key = s.key and is_current limit 1),
                            (select id from @bases where id = accession.as_uuid(s.key) and is_current)) as keyed_id,
                   array_remove(array[%s], null) as key_tokens
            from @staged s
        ), judged as (
            select *, coalesce(stamped_id = keyed_id or (key_tokens <> '{}' and key_tokens <@ tokens), false) as has_own_key,
                   is_own or exists (select from @relation where id = said.stamped_id offset 0)
                          or exists (select from @bases where id = stamped_id offset 0) as is_known
            from said
        ), ranked as (
            select *, stamped_id is not null and (has_own_key or (keyed_id is null and $1))
                      and row_number() over (partition by stamped_id order by not has_own_key, row_no) = 1 as owns_stamp
            from judged
        ), new as (
            update @staged s set new_id = stamped_id from ranked r
            where r.row_no = s.row_no and owns_stamp and is_known is not true and keyed_id is null
        ), acting as (
            update @staged s set key = stamped_id, collection = null from ranked r
            where r.row_no = s.row_no and r.action is not null and owns_stamp and is_known)
        insert into exported_rows (row_no, line, id, known, droppable, as_it_was)
        select row_no, line, stamped_id, tokens, tokens, tokens from ranked where action is null and owns_stamp and is_known
        union all
        select row_no, line, keyed_id, null, null, null from ranked
        where action is null and (owns_stamp and is_known) is not true and keyed_id is not null
          and not ('@relation' <> 'journeys'
                   and exists (select from @bases where id = keyed_id and is_current and fingerprint is null offset 0)
                   and accession.changed_since_import('@relation', keyed_id) = '{}'
                   and accession.record('@relation', keyed_id) is not null)
    $sql$, case when has_source_ref then 'accession.find(''@relation'', s.key)' else 'null' end,
        case of_relation
            when 'transcription_blocks' then $sql$
                accession.token('document_id', accession.ref_of('documents', s.document_ref)),
                accession.token('position', s.position::text)$sql$
            when 'journey_items' then $sql$
                accession.token('journey_id', accession.ref_of('journeys', s.journey_ref)),
                accession.token('position', s.position::text)$sql$
            else $sql$accession.token('source_ref', accession.source_ref_of(s.key, s.key_is_id))$sql$ end), of_relation)
    using has_source_ref;
    analyze exported_rows (row_no, id);
end $$;

-- A row without a stamp, as earlier releases wrote them, may be of any time. So a value is no edit if the
-- record has it or ever had it from a file, and only what it has had from the first can have been emptied.
create procedure accession.guess_stamps(of_relation text)
language plpgsql as $$
begin
    execute accession.expand(format($sql$
        update exported_rows x set (known, droppable, as_it_was) = (
            select now || array(select unnest(accession.tokens(%2$s, $1)) from @bases b where b.id = r.id),
                   array(select token from accession.cells(%1$s, $1) c
                         where case when is_list then token = any (first) else exists (
                             select from unnest(first) had where starts_with(had, accession.name_token(name))) end),
                   coalesce((select accession.tokens(%2$s, $1) from @bases b where b.id = r.id and is_current), now)
            from (select accession.tokens(%1$s, $1) as now offset 0) record,
                 coalesce((select accession.tokens(%2$s, $1) from @bases b where b.id = r.id order by step limit 1),
                          now) first)
        from @relation r where r.id = x.id and x.known is null
    $sql$, accession.record_cells(of_relation), accession.base_cells(of_relation)), of_relation)
    using accession.cell_names(of_relation);
end $$;

-- The names of a row's cells that say what is not "known", or lack what is "droppable". Damaged text is no edit.
create function accession.edited_cells(fields jsonb, names text[], known text[], droppable text[]) returns text[]
language plpgsql stable set plan_cache_mode = force_generic_plan as $$
begin
    return array(
        select name
        from (select name, bool_or(is_list) as is_list, array_remove(array_agg(token), null) as tokens,
                     string_agg(value, ' ') as text
              from accession.cells(fields, names) group by name) cell
        where (not tokens <@ known
               or ((is_list or tokens = '{}') and exists (
                   select from unnest(droppable) token
                   where starts_with(token, accession.name_token(name)) and token <> all (tokens))))
          and not accession.is_damaged(concat(name, text)));
end $$;

create procedure accession.find_edits(of_relation text)
language plpgsql as $$
declare
    said text;
begin
    call accession.open_work_tables('exported_rows');
    create index if not exists staged_words_id on staged_words (id);
    call accession.find_exported_records(of_relation);
    call accession.guess_stamps(of_relation);

    execute accession.expand(format($sql$
        with taken as (
            delete from @staged s using exported_rows x where x.row_no = s.row_no
            returning x.row_no, x.line, x.id, x.known, x.droppable, x.as_it_was, %s as fields, to_jsonb(s.*) as staged
        ), replaced as (
            delete from exported_rows
        ), judged as materialized (
            select t.*, r.id is null as is_gone, accession.edited_cells(fields, $1, known, droppable) as edited
            from taken t left join lateral (select id from @relation where id = t.id offset 0) r on true
        ), kept as (
            insert into exported_rows
            select row_no, line, id, known, droppable, as_it_was, fields, staged, edited from judged
            where not is_gone and (edited <> '{}' or staged ->> 'transcription' <> ''))
        select format(accession._('What has been deleted or merged since this was exported was not brought back: %%s.'),
                      accession.rows_from(count(*), min(line)))
        from judged where is_gone having count(*) > 0
    $sql$, accession.staged_cells(of_relation)), of_relation) into said using accession.cell_names(of_relation);
    call accession.warn(said);

    with doubled as (
        delete from exported_rows x using exported_rows first where first.id = x.id and first.row_no < x.row_no
        returning x.row_no, x.line, first.line as first_line)
    insert into accession.rejections (row_no, line, cause)
    select row_no, line, format(accession._('line %s names the same %s'), first_line, accession.noun(of_relation)) from doubled;
    analyze exported_rows (row_no, id);
end $$;
