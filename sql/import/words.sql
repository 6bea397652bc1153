-- From the words in a catalogue's lists to the persons and tags that they mean.
--
-- A word is a name or tag as written, with the id and type beside it. The program stages each
-- distinct word once, in "staged_words", and a row's lists as arrays of those words' ids. Resolving
-- stores each word with its meaning in accession.words, where the bases' lists go on referring to it.

-- The entries of a row's lists. Senders come before receivers; tags are resolved apart.
create function accession.entries(row_no integer, senders integer[], receivers integer[], tags integer[])
returns table (list text, slot integer, at_position bigint, word integer)
language sql immutable as $$
    select list, slot, accession.file_position(row_no, list_no, slot), word
    from (select 'senders', 0, generate_series(1, cardinality(senders)), unnest(senders)
          union all select 'receivers', 1, generate_series(1, cardinality(receivers)), unnest(receivers)
          union all select 'tags', 0, generate_series(1, cardinality(tags)), unnest(tags)) e (list, list_no, slot, word)
$$;

-- The entries of all the staged rows that will be merged.
create function accession.staged_entries()
returns table (row_no integer, list text, slot integer, at_position bigint, word integer)
language sql stable as $$
    select s.row_no, e.*
    from staged_documents s, accession.entries(s.row_no, s.senders, s.receivers, s.tags) e
    where s.is_deleted is not true and coalesce(s.senders, s.receivers, s.tags) is not null
$$;

-- Puts the words of "replaced_entries" into the staged lists.
create procedure accession.replace_entries()
language plpgsql as $$
begin
    analyze replaced_entries;
    update staged_documents s
    set senders = coalesce(l.senders, s.senders), receivers = coalesce(l.receivers, s.receivers),
        tags = coalesce(l.tags, s.tags)
    from (select row_no, array_agg(word order by slot) filter (where list = 'senders') as senders,
                 array_agg(word order by slot) filter (where list = 'receivers') as receivers,
                 array_agg(word order by slot) filter (where list = 'tags') as tags
          from (select distinct on (row_no, list, slot) *
                from (select row_no, list, slot, word, 1 as rank from replaced_entries
                      union all
                      select row_no, e.list, e.slot, e.word, 2
                      from staged_documents, accession.entries(row_no, senders, receivers, tags) e
                      where row_no in (select row_no from replaced_entries)) either
                order by row_no, list, slot, rank) entry
          group by row_no) l
    where l.row_no = s.row_no;
end $$;

-- Whether a cell of names is as it was, and only read otherwise: the first release took "Lang, Ida u. Max",
-- "dito" and the ids "p1, p2" each for one person.
create function accession.is_read_otherwise(written text, was_written text, words integer[], was_words integer[])
returns boolean
language plpgsql stable set enable_seqscan = off as $$
begin
    return translate(written, E'\n', ' ') is not distinct from was_written and (
        select now.names <> was.names and now.refs = was.refs and was.are_written
               and (now.refs = '' or cardinality(words) <> cardinality(was_words))
        from (select string_agg(w.name || coalesce(w.ref, ''), '|' order by nth),
                     coalesce(string_agg(w.ref, '' order by nth), '')
              from unnest(words) with ordinality e (id, nth) join staged_words w using (id)) now (names, refs),
             (select string_agg(w.name || coalesce(w.ref, ''), '|' order by nth),
                     translate(coalesce(string_agg(w.ref, '' order by nth), ''), ',; ', ''),
                     bool_and(strpos(coalesce(was_written, ''), w.name collate "default") > 0)
              from unnest(was_words) with ordinality e (id, nth) join accession.words w using (id)
             ) was (names, refs, are_written));
end $$;

-- Such a cell keeps its meaning, so that an old list makes no second person.
create procedure accession.keep_cells_meanings()
language plpgsql as $$
begin
    if not exists (select from accession.first_release) then
        return;
    end if;
    create index if not exists staged_words_id on staged_words (id);
    update staged_documents s
    set senders = case when keeps_senders is not true then s.senders end,
        receivers = case when keeps_receivers is not true then s.receivers end
    from (select s.ctid as place,
                 case when last_word >= any (b.senders)
                      then accession.is_read_otherwise(nullif(s.sender_text, ''), b.sender_text, s.senders, b.senders) end,
                 case when last_word >= any (b.receivers)
                      then accession.is_read_otherwise(nullif(s.receiver_text, ''), b.receiver_text, s.receivers, b.receivers)
                 end
          from staged_documents s, accession.first_release,
               lateral (select * from accession.base_documents where id = s.id and is_current offset 0) b
          where s.base_id is not null and coalesce(s.senders, s.receivers) is not null
         ) kept (place, keeps_senders, keeps_receivers)
    where s.ctid = kept.place and (keeps_senders or keeps_receivers);
end $$;

-- A word that a row had last time keeps the meaning it had then, whoever has appeared since. A name
-- in a file without ids also keeps the meaning that it had beside an id.
create procedure accession.recall_words()
language plpgsql as $$
begin
    -- Mostly all three lists are as they were, which is the same as not giving them.
    update staged_documents s set senders = null, receivers = null, tags = null
    where s.base_id is not null
      and s.lists_fingerprint = (select b.lists_fingerprint from accession.base_documents b
                                 where b.id = s.id and b.is_current);
    if not exists (select from staged_documents
                   where base_id is not null and coalesce(senders, receivers, tags) is not null) then
        return;
    end if;

    call accession.keep_cells_meanings();
    call accession.open_work_tables('replaced_entries');
    insert into replaced_entries
    select row_no, list, slot, word
    from (select distinct on (now.row_no, now.list, now.slot) now.row_no, now.list, now.slot, was.id as word
          from (select s.row_no, e.list, e.slot, w.*
                from staged_documents s
                cross join accession.entries(s.row_no, s.senders, s.receivers, s.tags) e
                join staged_words w on w.id = e.word
                where s.base_id is not null offset 0) now
          -- A full join is never a nested loop, whatever the planner expects of the arrays.
          full join (select s.row_no, e.list, w.*
                     from staged_documents s,
                          lateral (select * from accession.base_documents
                                   where id = s.id and is_current offset 0) b,
                          accession.entries(s.row_no, b.senders, b.receivers, b.tags) e,
                          lateral (select * from accession.words where id = e.word offset 0) w
                     where s.base_id is not null and coalesce(s.senders, s.receivers, s.tags) is not null) was
            on (was.row_no, was.list, was.name) = (now.row_no, now.list, now.name)
           and (now.ref is null and now.type is null
                or (coalesce(was.ref, ''), was.type) is not distinct from (coalesce(now.ref, ''), now.type))
          order by now.row_no, now.list, now.slot, nullif(was.ref, '') is not null, was.id offset 0) matched
    where row_no + word is not null;
    call accession.replace_entries();
end $$;

-- Lists in "first_uses" the staged words that rows still have, with the position of their first use.
create procedure accession.find_first_uses()
language plpgsql as $$
declare
    in_first_rows bigint;
begin
    call accession.open_work_tables('first_uses');
    analyze staged_words (id, first_row, is_tag);

    -- Unless rows have been taken out, it is enough to read those that the program saw each word in
    -- first. The limit ends the scan at the last of them.
    insert into first_uses
    select e.word, min(e.at_position)
    from (select * from staged_documents
          where row_no in (select first_row from staged_words) and is_deleted is not true
          limit (select count(distinct first_row) from staged_words)) s
    cross join accession.entries(s.row_no, s.senders, s.receivers, s.tags) e
    join staged_words w on (w.id, w.first_row) = (e.word, s.row_no)
    group by e.word;
    get diagnostics in_first_rows = row_count;

    if in_first_rows < (select count(*) from staged_words) then
        truncate first_uses;
        insert into first_uses
        select word, min(at_position) from accession.staged_entries()
        where word >= (select min(id) from staged_words) group by word;
    end if;
    analyze first_uses;
end $$;

-- Stores the "word_meanings". A word whose meaning changes within the file becomes one word for each.
create procedure accession.store_words()
language plpgsql as $$
declare
    last_id integer := (select max(id) from staged_words);
begin
    if exists (select from word_meanings group by word having count(*) > 1) then
        call accession.open_work_tables('replaced_entries');
        with later as (
            select word, since, until, last_id + row_number() over (order by word, since) as new_word
            from (select *, row_number() over (partition by word order by since) as nth from word_meanings) m
            where nth > 1
        ), copied as (
            insert into staged_words (id, is_tag, name, ref, type)
            select new_word, is_tag, name, ref, type from later join staged_words on id = word
        ), renumbered as (
            update word_meanings m set word = new_word from later where (m.word, m.since) = (later.word, later.since))
        insert into replaced_entries
        select e.row_no, e.list, e.slot, new_word
        from accession.staged_entries() e join later on later.word = e.word and e.at_position between since and until;
        call accession.replace_entries();
    end if;

    analyze word_meanings (word, doubt);
    insert into accession.words (id, import_id, name, ref, type, target_id)
    select id, (select accession.current_import()), name, ref, type, target_id
    from word_meanings join staged_words on id = word order by id;
end $$;

-- Resolves the words of "staged_documents" that have no meaning yet, making the persons and tags
-- that are missing. Leaves their "word_meanings".
create procedure accession.resolve_words()
language plpgsql as $$
begin
    call accession.open_work_tables('word_meanings');
    if not exists (select from staged_words) then
        return;
    end if;
    call accession.find_first_uses();
    if exists (select from first_uses) then
        call accession.resolve_persons();
        call accession.resolve_tags();
        call accession.store_words();
    end if;
end $$;

-- Whether two of the words just resolved mean the same, so that a list may name it twice.
create function accession.has_synonyms() returns boolean
language plpgsql stable as $$
begin
    return (select count(distinct target_id) < count(target_id) from word_meanings);
end $$;
