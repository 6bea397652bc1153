-- The first look at staged_NAME, as the program's COPY filled it: unusable rows and repeated keys.

-- Fills "survey", rejects the rows that the reader could not use, and finds the repeated keys.
-- Of an export it leaves only the rows that load whole; see exports/finding_edits.sql.
-- Sorting the keys is faster in little memory, for the reason given in merge/bulk_load.sql.
create procedure accession.screen(name text, is_export boolean default false)
language plpgsql set work_mem = '2MB' as $$
declare
    seen accession.survey;
begin
    call accession.open_work_tables('survey');
    execute accession.expand('analyze @staged (row_no, key, problem, action, id)', name);
    execute accession.expand($sql$
        insert into survey
        select count(*), count(problem), count(action), count(*) filter (where accession.is_content_key(key)),
               count(*) filter (where is_suspect), 0 [[fields: + count(@doubt)]], count(distinct key) < count(key)
        from @staged returning *
    $sql$, name) into seen;
    insert into row_tally (rows) values (seen.rows);

    if seen.problems > 0 then
        execute accession.expand($sql$
            with unusable as (delete from @staged where problem is not null returning row_no, line, problem, key)
            insert into accession.rejections (row_no, line, cause, variant)
            select row_no, line, problem, case when key <> '' and not accession.is_content_key(key)
                       then coalesce(variants, 0) + row_number() over (partition by key order by row_no) end
            from unusable
            left join (select key, count(distinct fingerprint) as variants from @staged
                       where problem is null and key in (select key from unusable) group by key) usable using (key)
        $sql$, name);
    end if;

    if seen.suspects > 0 then
        call accession.warn_of_damage(name);
        seen.has_repeats := accession.mend_damaged_keys(name) or seen.has_repeats;
    end if;

    if is_export then
        call accession.find_edits(name);
    end if;

    -- Of two equal rows without a key, the second is a second record.
    if seen.keyless > 0 and seen.has_repeats then
        execute accession.expand($sql$
            update @staged s set key = s.key || '.' || n.occurrence
            from (select row_no, row_number() over (partition by key order by row_no) as occurrence
                  from @staged where accession.is_content_key(key)) n
            where n.row_no = s.row_no and n.occurrence > 1
        $sql$, name);
    end if;

    call accession.open_work_tables('repeated_rows');
    if seen.has_repeats then
        call accession.find_repeats(name);
    end if;
end $$;

-- Fills "repeated_rows". A row that repeats both key and cells is dropped, and so counts as unchanged.
create procedure accession.find_repeats(name text)
language plpgsql as $$
begin
    call accession.open_work_tables('repeated_rows');
    execute accession.expand($sql$
        insert into repeated_rows
        select row_no, line, key, first_line, row_no <> first_alike as is_copy,
               dense_rank() over (partition by key order by first_alike) as variant
        from (select row_no, line, key,
                     min(line) over (partition by key) as first_line,
                     min(row_no) over (partition by key, fingerprint) as first_alike
              from @staged
              where action is null
                and key in (select key from @staged where action is null group by key having count(*) > 1)) repeated;

        analyze repeated_rows;
        delete from @staged where row_no in (select row_no from repeated_rows where is_copy and variant = 1);
        delete from repeated_rows where variant = 1;
    $sql$, name);
end $$;

-- For kinds in which a key has one meaning: a second, different row for it cannot be stored.
create procedure accession.reject_repeats(name text)
language plpgsql as $$
begin
    insert into accession.rejections (row_no, line, cause)
    select row_no, line, format(accession._('line %s has the same key and says something else'), first_line)
    from repeated_rows;
    if found then
        execute accession.expand('delete from @staged where row_no in (select row_no from repeated_rows)', name);
    end if;
end $$;

-- Moves the rows that have an action to "corrections_due".
create procedure accession.take_out_actions(name text)
language plpgsql as $$
begin
    call accession.open_work_tables('corrections_due');
    if (select actions > 0 from survey) then
        execute accession.expand($sql$
            with moved as (delete from @staged where action is not null returning *)
            insert into corrections_due
            select c.*
            from moved, jsonb_populate_record(null::corrections_due, to_jsonb(moved) || '{"relation": "@relation"}') c
        $sql$, name);
    end if;
end $$;
