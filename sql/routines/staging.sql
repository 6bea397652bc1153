-- From the temporary table "staged", as COPY filled it, to "pending": the rows that need work.

-- An option of the running import; see sql/import/open.sql.
create function accession.option(name text) returns text
language sql stable as $$
    select nullif(current_setting('accession.' || name, true), '')
$$;

-- Counts the rows, logs those that the reader could not use, sets corrections aside, and lists
-- in "repeats" the later rows of each key. Variant 1 has the first row's cells.
create procedure accession.screen()
language plpgsql as $$
declare
    seen record;
begin
    analyze staged (row_no, key, key_is_id, problem, action);
    select count(*) as rows, count(problem) as problems, count(action) as actions,
           count(*) filter (where starts_with(key, E'\x1f')) as keyless,
           count(*) filter (where has_new_word) as with_new_words, count(distinct key) < count(key) as has_repeats
    into seen from staged;
    update tally set rows = rows + seen.rows, with_new_words = seen.with_new_words;

    if seen.problems > 0 then
        with unusable as (delete from staged where problem is not null returning row_no, line, problem, key)
        insert into accession.rejections (row_no, line, cause, variant)
        select row_no, line, problem, case when accession.source_ref_of(key) <> ''
                   then coalesce(variants, 0) + row_number() over (partition by key order by row_no) end
        from unusable
        left join (select key, count(distinct fingerprint) as variants from staged
                   where problem is null and key in (select key from unusable) group by key) usable using (key);
    end if;

    create temp table corrections (like staged);
    if seen.actions > 0 then
        with moved as (delete from staged where action is not null returning *)
        insert into corrections select * from moved;
    end if;

    -- Of two equal rows without a key, the second is a second record.
    if seen.keyless > 0 then
        update staged s set key = s.key || '.' || n.occurrence
        from (select row_no, row_number() over (partition by key order by row_no) as occurrence
              from staged where starts_with(key, E'\x1f')) n
        where n.row_no = s.row_no and n.occurrence > 1;
    end if;

    create temp table repeats (row_no integer, line integer, key text collate "C", first_line integer,
                               is_copy boolean, variant bigint);
    if seen.has_repeats then
        call accession.find_repeats();
    end if;
end $$;

-- A row that repeats both key and cells is dropped, and so counts as unchanged.
create procedure accession.find_repeats()
language plpgsql as $$
begin
    truncate repeats;
    insert into repeats
    select row_no, line, key, first_line, row_no <> first_alike as is_copy,
           dense_rank() over (partition by key order by first_alike) as variant
    from (select row_no, line, key,
                 min(line) over (partition by key) as first_line,
                 min(row_no) over (partition by key, fingerprint) as first_alike
          from staged
          where key in (select key from staged group by key having count(*) > 1)) repeated;

    if found then
        analyze repeats;
        delete from staged where row_no in (select row_no from repeats where is_copy and variant = 1);
        delete from repeats where variant = 1;
    end if;
end $$;

-- For kinds in which a key has one meaning: a second, different row for it cannot be stored.
create procedure accession.reject_repeats()
language plpgsql as $$
begin
    insert into accession.rejections (row_no, line, cause)
    select row_no, line, format('line %s has the same key and says something else', first_line)
    from repeats;
    if found then
        delete from staged where row_no in (select row_no from repeats);
    end if;
end $$;

-- Asks about the rows without a key that this collection had, and has no more. Their keys are
-- "<US>hash of the collection<US>hash of the cells"; see src/stage/keys.c.
create procedure accession.find_missing(of_relation text)
language plpgsql as $$
declare
    low text collate "C" :=
        E'\x1f' || left(encode(sha256(convert_to(accession.option('collection'), 'UTF8')), 'hex'), 16) || E'\x1f';
begin
    create temp table keyless as
    select id, key from accession.origins where of_relation = 'documents' and key between low and low || 'z'
    union
    select record_id, key from accession.bases where relation = of_relation and key between low and low || 'z';
    if not exists (select from keyless) then
        return;
    end if;
    analyze keyless;

    update accession.questions q set closed_by = accession.current_import()
    from keyless k join staged using (key)
    where q.record_id = k.id and q.kind = 'missing_from_source' and q.closed_by is null;

    insert into asks (kind, relation, record_id, field, found)
    select 'missing_from_source', of_relation, id, 'id', accession.option('collection')
    from (select id from keyless k where not exists (select from staged s where s.key = k.key) offset 0) missing
    where accession.record(of_relation, id) is not null;
end $$;

-- Leaves out every row that is as it was last imported. Nothing else is read for those.
create procedure accession.find_pending(of_relation text)
language plpgsql as $$
begin
    -- A catalogue that is all new is not worth copying. Planned for a first hit, the search for none
    -- would probe an index for every row.
    if of_relation = 'documents' and not exists (
        with known as materialized (
            select from staged s join accession.origins o on o.key = s.key
            union all
            select from staged s join accession.bases b on b.relation = of_relation and b.key = s.key)
        select from known)
    then
        alter table staged add remembered boolean not null default false;
        alter table staged rename to pending;
        return;
    end if;

    create temp table pending as
    select s.*, b.key is not null or o.key is not null as remembered
    from staged s
    left join accession.bases b on b.relation = of_relation and b.key = s.key
    left join accession.origins o on of_relation = 'documents' and o.key = s.key
    where s.fingerprint is distinct from case when b.key is null then o.fingerprint else b.fingerprint end;
    analyze pending (row_no, key, remembered, key_is_id);
end $$;
