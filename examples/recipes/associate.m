function result = associate(values, options)
%ASSOCIATE Decide which cell serves which user, with cellmatch on the PATH.
%   VALUES is users by cells, or users by cells by networks; it may be sparse or complex.
%   OPTIONS are those of "cellmatch solve", as they would be typed in a shell.
%   RESULT.serving_cell holds each user's cell, counted from 1, or 0 if it has none.
%   With --rate, RESULT.rate holds the rate of each link in RESULT.user_index.
%   With --goal, it runs "cellmatch frame". RESULT.slot_length then holds each slot's length, and for one
%   network RESULT.serving_cell has a column for each slot, with 0 for protected users.
%   Values that are bad or in doubt raise an error, with the tool's message and the options that it offers.
  folder = tempname;
  mkdir(folder);
  cleanup = onCleanup(@() remove(folder));
  source = fullfile(folder, 'values.mat');
  target = fullfile(folder, 'result.mat');
  save(source, 'values', '-v7');
  is_frame = ~isempty(regexp(options, '(^|\s)--goal[\s=]', 'once'));
  commands = {'solve', 'frame'};
  [status, printed] = system(sprintf('cellmatch %s "%s" %s --out "%s" 2>&1', commands{1 + is_frame}, source, options, target));
  if status ~= 0
    error('cellmatch:failed', '%s', printed);
  end
  result = load(target);
  if is_frame && isscalar(result.objective)
    users = max([0; result.user_index; result.protected_user_index; result.left_out_user_index]);
    result.serving_cell = full(sparse(result.user_index, result.slot_index, result.cell_index, users, numel(result.slot_length)));
  end
end

function remove(folder)
  delete(fullfile(folder, '*.mat'));
  rmdir(folder);
end
