-- Which stored record a staged row is, by its key. The merge only reads the answer, from the row's
-- "id" and "is_deleted". Where keys cannot be trusted, recognition.sql has put them right before.

-- A row without a key of its own has one made of its collection, its cells and their occurrence;
-- see src/stage/keys.c. It begins with a control character, which no source_ref may hold.
create function accession.is_content_key(key text) returns boolean
language sql immutable as $$
    select starts_with(key, E'\x1f')
$$;

-- What all the content keys of a collection begin with.
create function accession.content_key_prefix(collection text) returns text
language sql stable as $$
    select E'\x1f' || left(encode(sha256(convert_to(collection, 'UTF8')), 'hex'), 16) || E'\x1f'
$$;

-- The source_ref that a key gives a new record.
create function accession.source_ref_of(key text, key_is_id boolean) returns text
language sql immutable as $$
    select case when key_is_id is not true and not accession.is_content_key(key) then key end
$$;

-- The first release read a workbook's "Q-001" as the number 1. A letter that it loaded so keeps that key, if it
-- came from a file of this name, or has this row's sender and date.
create procedure accession.restore_former_keys()
language plpgsql set enable_seqscan = off as $$
begin
    if not exists (select from accession.first_release) then
        return;
    end if;
    update staged_documents s set key = former_key
    where former_key <> '' and not exists (select from accession.base_documents where key = s.key and is_current offset 0)
      and exists (select from accession.base_documents b join accession.base_documents first using (id)
                  join accession.merge_steps m on m.step = first.step join accession.imports i on i.id = m.import_id
                  where b.key = s.former_key and b.is_current and i.id <= (select last_import from accession.first_release)
                    and i.reading ->> 'format' in ('XLSX', 'ODS')
                    and (accession.is_from_this_list(m.step) or (b.sender_text, b.date_text) = (s.sender_text, s.date_text))
                  offset 0);
end $$;

-- Takes out every row that is as it was last imported. Nothing else is read for those. With
-- "are_wanted", they are added to the work table "unchanged_rows".
create procedure accession.skip_unchanged(of_relation text, are_wanted boolean default false)
language plpgsql as $$
declare
    unchanged bigint;
    others tid[];
    wanted accession.unchanged_rows[];
begin
    execute accession.expand($sql$
        select count(b.id), array_agg(s.ctid) filter (where b.id is null),
               array_agg((s.row_no, b.id, b.collection)::accession.unchanged_rows) filter (where $1 and b.id is not null)
        from @staged s left join @bases b on b.key = s.key and b.is_current and b.fingerprint = s.fingerprint
        where exists (select from @bases)
    $sql$, of_relation) into unchanged, others, wanted using are_wanted;
    if are_wanted then
        insert into unchanged_rows select * from unnest(wanted);
        analyze unchanged_rows;
    end if;

    -- Mostly few rows remain, and each later step would have to read past those deleted.
    if unchanged > 0 then
        call accession.close_for_unchanged_rows(of_relation);
        call accession.open_work_tables('kept_' || of_relation);
        execute accession.expand('insert into kept_@relation select * from @staged where ctid = any ($1)', of_relation)
        using others;
        execute accession.expand($sql$
            truncate @staged;
            insert into @staged select * from kept_@relation;
            analyze @staged (row_no, key, id);
        $sql$, of_relation);
    end if;
end $$;

-- Gives each staged row the record that it is, locked until the commit, so that an editor who holds
-- it is waited for and the edit is then seen. That is the first of:
--   1. the one that has been found for it already, as a block's by its position;
--   2. the one whose source_ref is its key, or whose id is;
--   3. the one that was last imported under its key, which may have been given another by hand.
-- False if all rows are new.
create function accession.match_and_lock(of_relation text) returns boolean
language plpgsql as $$
declare
    has_source_ref boolean := exists (select from accession.merged_fields
                                      where relation = of_relation and field = 'source_ref');
    matched bigint;
begin
    execute accession.expand(format($sql$
        with found as materialized (
            select * from (
                select s.ctid as place, b.id as holder, coalesce(s.id, %s, case when octet_length(s.key) = 36 then
                           (select id from @relation where id = accession.as_uuid(s.key)
                            union all select id from @bases where id = accession.as_uuid(s.key) and is_current limit 1) end,
                       b.id) as id
                from @staged s
                left join @bases b on b.key = s.key and b.is_current
                %s
                where exists (select from @bases) or exists (select from @relation) offset 0) candidate
            where id is not null order by id
        ), locked as materialized (
            select f.*, r.id is null as is_deleted, own.id as own_id, own.key as own_key
            from found f
            left join lateral (select id from @relation where id = f.id for update) r on true
            left join lateral (select id, key from @bases
                               where f.holder is null and id = f.id and is_current offset 0) own on true)
        update @staged s
        set id = f.id, is_deleted = f.is_deleted, base_id = coalesce(f.holder, f.own_id),
            -- A base keeps its key, so that the file which it came from still finds it.
            key = coalesce(nullif(f.own_key, f.id::text), s.key)
        from locked f where s.ctid = f.place
    $sql$, case when has_source_ref then 'named.id' else 'null' end,
           case when has_source_ref then 'left join @relation named on named.source_ref = s.key' end), of_relation);
    get diagnostics matched = row_count;
    return matched > 0;
end $$;

-- Of two rows for one record, as by its source_ref and by its id, the later is rejected.
create procedure accession.reject_second_rows(of_relation text)
language plpgsql as $$
begin
    execute accession.expand($sql$
        with doubled as (
            delete from @staged s
            using (select id, min(row_no) as row_no, min(line) as line from @staged
                   where id is not null group by id having count(*) > 1) first
            where s.id = first.id and coalesce(s.row_no > first.row_no, first.row_no is not null)
            returning s.row_no, s.line, first.line as first_line)
        insert into accession.rejections (row_no, line, cause)
        select row_no, line, format(accession._('line %s names the same %s'), first_line, accession.noun('@relation'))
        from doubled where row_no is not null
    $sql$, of_relation);
end $$;

-- A base follows its key to the record that has it now. Deleting is an edit that lasts, but only
-- between two rows of a file: what was or is merely implied is made again.
create procedure accession.hand_over_bases(of_relation text)
language plpgsql as $$
declare
    givers uuid[];
    heirs uuid[];
begin
    execute accession.expand($sql$
        with revived as (
            update @staged s set id = null, is_deleted = null, base_id = null
            from (select ctid as place, base_id from @staged s
                  where is_deleted and (fingerprint is null or not exists (
                      select from @bases b where b.id = s.base_id and b.is_current and b.fingerprint is not null))) was
            where s.ctid = was.place
            returning was.base_id)
        select array_agg(giver), array_agg(heir)
        from (select base_id, id from @staged where base_id <> id and not is_deleted
              union all select base_id, null from revived where base_id is not null) move (giver, heir)
    $sql$, of_relation) into givers, heirs;
    call accession.retire_bases(of_relation, givers, heirs);
end $$;

-- Leaves each staged row with its record and base, if it has any. False if none has.
create function accession.recognise(of_relation text, is_export boolean default false) returns boolean
language plpgsql as $$
declare
    has_stored_rows boolean := accession.match_and_lock(of_relation);
begin
    if has_stored_rows then
        call accession.reject_second_rows(of_relation);
        call accession.hand_over_bases(of_relation);
        call accession.spare_sound_text(of_relation);
        execute accession.expand('analyze @staged (row_no, key, id)', of_relation);
    end if;

    -- An export's record that this archive never had keeps its id.
    if is_export then
        execute accession.expand('update @staged set new_id = key::uuid where key_is_id and id is null', of_relation);
    end if;
    return has_stored_rows;
end $$;
